#include "SModioDlPage.h"

#include "Framework/Application/SlateApplication.h"
#include "HAL/PlatformProcess.h"
#include "InputCoreTypes.h"
#include "ModioDlConvert.h"
#include "SModioDlButton.h"
#include "Styling/CoreStyle.h"
#include "Widgets/Images/SImage.h"
#include "Widgets/Layout/SBorder.h"
#include "Widgets/Layout/SBox.h"
#include "Widgets/Layout/SScaleBox.h"
#include "Widgets/Layout/SScrollBox.h"
#include "Widgets/SBoxPanel.h"
#include "Widgets/SViewport.h"
#include "Widgets/SWindow.h"
#include "Widgets/Text/STextBlock.h"

void SModioDlPage::Construct(const FArguments& InArgs)
{
	OnFrame = InArgs._OnFrame;
	OnPress = InArgs._OnPress;
	ButtonStyle.SetNormal(WhiteBrush).SetHovered(WhiteBrush).SetPressed(WhiteBrush);
	// Already now: a widget component paints nothing of size 0, and what is not painted never ticks.
	ChildSlot
	[
		SAssignNew(Backdrop, SBorder).BorderImage(&WhiteBrush).BorderBackgroundColor(FLinearColor::Transparent)
		[
			SNew(SScaleBox).Stretch(EStretch::ScaleToFit)
			[
				SAssignNew(PageBox, SBox).WidthOverride(900.0f).HeightOverride(700.0f).Padding(FMargin(24.0f))
			]
		]
	];
}

void SModioDlPage::Draw(const modio_dl::Page& Page, const UModioDlLoginScreen& Style, UTexture2D* Qr)
{
	Labels.Reset();
	TermsScrollBox.Reset();
	FocusButton.Reset();
	BackKey = ModioDlConvert::FromUtf8(Page.back);
	bWantsFocus = true;
	QrBrush = FSlateBrush();
	QrBrush.SetResourceObject(Qr);

	const float Width = Qr ? 460.0f : 840.0f;
	const TSharedRef<SVerticalBox> Rows = SNew(SVerticalBox);
	const TSharedRef<SVerticalBox> Column = SNew(SVerticalBox);
	const TSharedRef<SHorizontalBox> QrColumn = SNew(SHorizontalBox);
	const TSharedRef<SHorizontalBox> Links = SNew(SHorizontalBox);
	const TSharedRef<SHorizontalBox> Buttons = SNew(SHorizontalBox);
	const auto AddLine = [&](int32 Size, const FLinearColor& Color)
	{
		Column->AddSlot().AutoHeight().Padding(FMargin(4.0f))[AddLabel(Style, Size, Color, Width)];
	};
	for (const modio_dl::Item& Item : Page.items)
	{
		Labels.AddDefaulted();
		switch (Item.kind)
		{
		case MODIO_DL_ITEM_TITLE: Rows->AddSlot().AutoHeight()[AddLabel(Style, 30, Style.TextColor, 840.0f)]; break;
		case MODIO_DL_ITEM_HEADLINE: AddLine(36, Style.TextColor); break;
		case MODIO_DL_ITEM_TEXT: AddLine(22, Style.TextColor); break;
		case MODIO_DL_ITEM_URL: AddLine(26, Style.TextColor); break;
		case MODIO_DL_ITEM_CODE: AddLine(72, Style.AccentColor); break;
		case MODIO_DL_ITEM_NOTE: AddLine(18, Style.TextColor); break;
		case MODIO_DL_ITEM_TERMS:
			TermsScrollBox = SNew(SScrollBox).ScrollBarThickness(FVector2D(40.0f, 40.0f));
			TermsScrollBox->AddSlot()[AddLabel(Style, 20, Style.TextColor, 790.0f, ETextJustify::Left)];
			Column->AddSlot().FillHeight(1.0f)[TermsScrollBox.ToSharedRef()];
			break;
		case MODIO_DL_ITEM_QR:
			QrColumn->AddSlot().AutoWidth()[SNew(SBox).WidthOverride(370.0f).HeightOverride(370.0f)[SNew(SImage).Image(&QrBrush)]];
			break;
		case MODIO_DL_ITEM_LINK: Links->AddSlot().AutoWidth()[AddButton(Style, Item, false)]; break;
		case MODIO_DL_ITEM_BUTTON: Buttons->AddSlot().AutoWidth()[AddButton(Style, Item, Item.key == Page.focus)]; break;
		default: break;
		}
	}

	Rows->AddSlot().FillHeight(1.0f).Padding(FMargin(0.0f, 12.0f))
	[
		SNew(SHorizontalBox)
		+ SHorizontalBox::Slot().FillWidth(1.0f).VAlign(TermsScrollBox.IsValid() ? VAlign_Fill : VAlign_Center)[Column]
		+ SHorizontalBox::Slot().AutoWidth().VAlign(VAlign_Center)[QrColumn]
	];
	for (const TSharedRef<SHorizontalBox>& Row : {Links, Buttons})
	{
		Rows->AddSlot().AutoHeight()[SNew(SScaleBox).Stretch(EStretch::ScaleToFitX).StretchDirection(EStretchDirection::DownOnly)[Row]];
	}
	Backdrop->SetBorderBackgroundColor(Style.BackgroundColor);
	PageBox->SetContent(Rows);
}

void SModioDlPage::DrawTexts(const modio_dl::Page& Page)
{
	int32 Index = 0;
	for (const modio_dl::Item& Item : Page.items)
	{
		if (const TSharedPtr<STextBlock> Label = Labels[Index++])
		{
			Label->SetText(FText::FromString(ModioDlConvert::FromUtf8(Item.text)));
			// Its button stays enabled, so that it can hold the focus. The library ignores the press.
			Label->SetEnabled(Item.enabled);
		}
	}
}

TSharedRef<SWidget> SModioDlPage::AddLabel(const UModioDlLoginScreen& Style, int32 Size, const FLinearColor& Color, float Width, ETextJustify::Type Justify)
{
	FSlateFontInfo Font = Style.Font.HasValidFont() ? Style.Font : FCoreStyle::GetDefaultFontStyle("Regular", Size);
	Font.Size = Size;
	Labels.Last() = SNew(STextBlock)
		.Font(Font)
		.ColorAndOpacity(Color)
		.Justification(Justify)
		.WrapTextAt(Width)
		.WrappingPolicy(ETextWrappingPolicy::AllowPerCharacterWrapping);
	return Labels.Last().ToSharedRef();
}

TSharedRef<SWidget> SModioDlPage::AddButton(const UModioDlLoginScreen& Style, const modio_dl::Item& Item, bool bTakesFocus)
{
	const bool bIsLink = Item.kind == MODIO_DL_ITEM_LINK;
	const FString Target = ModioDlConvert::FromUtf8(bIsLink ? Item.url : Item.key);
	const TSharedRef<SButton> Button = SNew(SModioDlButton)
		.ButtonStyle(&ButtonStyle)
		.ButtonColorAndOpacity(bIsLink ? Style.BackgroundColor : Style.ButtonColor)
		.ContentPadding(FMargin(28.0f, 14.0f))
		.VAlign(VAlign_Center)
		.OnClicked_Lambda([Report = OnPress, bIsLink, Target]()
		{
			if (bIsLink)
			{
				FPlatformProcess::LaunchURL(*Target, nullptr, nullptr);
			}
			else
			{
				Report.ExecuteIfBound(Target);
			}
			return FReply::Handled();
		})
		[
			AddLabel(Style, 20, bIsLink ? Style.AccentColor : Style.TextColor, 400.0f)
		];
	if (bTakesFocus)
	{
		FocusButton = Button;
	}

	// Slate's own focus mark is faint, and many games turn it off.
	const TWeakPtr<SButton> Framed = Button;
	return SNew(SBorder).BorderImage(&WhiteBrush).Padding(FMargin(5.0f))
		.BorderBackgroundColor_Lambda([Framed, Accent = Style.AccentColor]()
		{
			const bool bHasFocus = Framed.IsValid() && Framed.Pin()->HasAnyUserFocus().IsSet();
			return FSlateColor(bHasFocus ? Accent : FLinearColor::Transparent);
		})
		[
			Button
		];
}

void SModioDlPage::Tick(const FGeometry& AllottedGeometry, const double InCurrentTime, const float InDeltaTime)
{
	// A listener may remove this widget.
	const TSharedRef<SWidget> KeepAlive = AsShared();
	OnFrame.ExecuteIfBound();
	if (bWantsFocus)
	{
		// A new page has no size yet.
		SlatePrepass(AllottedGeometry.Scale);
	}
	if (OnFrame.IsBound() && (bWantsFocus || IsFocusFree()))
	{
		TakeFocus();
	}
}

// A press on the background gives it to the page. One outside, or Set Input Mode, gives it to the viewport.
bool SModioDlPage::IsFocusFree() const
{
	const TSharedPtr<SWidget> Focused = FSlateApplication::Get().GetUserFocusedWidget(UserIndex);
	return !Focused.IsValid() || Focused.Get() == this || Focused.Get() == FSlateApplication::Get().GetGameViewport().Get();
}

void SModioDlPage::TakeFocus()
{
	bWantsFocus = false;
	FSlateApplication& Slate = FSlateApplication::Get();
	const TSharedPtr<SWindow> Window = Slate.FindWidgetWindow(AsShared());
	// On a widget component the player points, and the controllers' input must stay with the game.
	if (Window.IsValid() && !Window->IsVirtualWindow())
	{
		const TSharedPtr<SWidget> Holder = FocusButton.IsValid() ? FocusButton : TSharedPtr<SWidget>(AsShared());
		if (!PreviousFocus.IsValid())
		{
			PreviousFocus = Slate.GetUserFocusedWidget(UserIndex);
		}
		Slate.SetUserFocus(UserIndex, Holder, EFocusCause::SetDirectly);
	}
}

void SModioDlPage::GiveFocusBack()
{
	if (PreviousFocus.IsValid() && FSlateApplication::IsInitialized() && (IsFocusFree() || HasUserFocusedDescendants(UserIndex)))
	{
		FSlateApplication::Get().SetUserFocus(UserIndex, PreviousFocus.Pin(), EFocusCause::SetDirectly);
	}
	PreviousFocus.Reset();
}

FReply SModioDlPage::OnKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent)
{
	const bool bIsBack = FSlateApplication::Get().GetNavigationActionFromKey(InKeyEvent) == EUINavigationAction::Back;
	if (!bIsBack && InKeyEvent.GetKey() != EKeys::Android_Back)
	{
		return SCompoundWidget::OnKeyDown(MyGeometry, InKeyEvent);
	}
	if (!InKeyEvent.IsRepeat())
	{
		OnPress.ExecuteIfBound(FString(BackKey));
	}
	return FReply::Handled();
}

// Or the game's viewport would take the press, and the focus with it.
FReply SModioDlPage::OnMouseButtonDown(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent)
{
	return FReply::Handled();
}

// A ray is a mouse, and a scroll box takes no drag of its left button.
FReply SModioDlPage::OnMouseMove(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent)
{
	if (TermsScrollBox.IsValid() && TermsScrollBox->IsHovered() && MouseEvent.IsMouseButtonDown(EKeys::LeftMouseButton) && !MouseEvent.IsTouchEvent())
	{
		Scroll(-MouseEvent.GetCursorDelta().Y / TermsScrollBox->GetCachedGeometry().Scale);
	}
	return FReply::Unhandled();
}

// Up and down scroll the terms to their end before they move the focus, which never leaves the page.
FNavigationReply SModioDlPage::OnNavigation(const FGeometry& MyGeometry, const FNavigationEvent& InNavigationEvent)
{
	const EUINavigation Way = InNavigationEvent.GetNavigationType();
	const float Step = Way == EUINavigation::Up ? -30.0f : Way == EUINavigation::Down ? 30.0f : 0.0f;
	return TermsScrollBox.IsValid() && Scroll(Step) ? FNavigationReply::Explicit(nullptr) : FNavigationReply::Stop();
}

bool SModioDlPage::Scroll(float By)
{
	const float From = TermsScrollBox->GetScrollOffset();
	const float To = FMath::Clamp(From + By, 0.0f, FMath::Max(TermsScrollBox->GetScrollOffsetOfEnd(), 0.0f));
	TermsScrollBox->SetScrollOffset(To);
	return FMath::Abs(To - From) > 1.0f;
}
