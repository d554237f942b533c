#include "SModioDlPage.h"

#include "Brushes/SlateRoundedBoxBrush.h"
#include "HAL/PlatformProcess.h"
#include "ModioDlContrast.h"
#include "ModioDlConvert.h"
#include "ModioDlScreenReader.h"
#include "SModioDlFocusableText.h"
#include "Styling/CoreStyle.h"
#include "Widgets/Images/SImage.h"
#include "Widgets/Input/SButton.h"
#include "Widgets/Layout/SBorder.h"
#include "Widgets/Layout/SBox.h"
#include "Widgets/Layout/SScaleBox.h"
#include "Widgets/Layout/SScrollBox.h"
#include "Widgets/SBoxPanel.h"
#include "Widgets/SOverlay.h"
#include "Widgets/Text/STextBlock.h"

void SModioDlPage::Construct(const FArguments& InArgs)
{
	OnFrame = InArgs._OnFrame;
	OnPress = InArgs._OnPress;
	ButtonStyle.SetNormal(WhiteBrush).SetHovered(WhiteBrush).SetPressed(WhiteBrush);
	// The screen needs a size before its first page. A Widget component does not draw an empty widget, and
	// a widget that is not drawn never ticks, so it would never start.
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
	const FLinearColor TextColor = ModioDlContrast::Readable(Style.TextColor, Style.BackgroundColor);
	const FLinearColor AccentColor = ModioDlContrast::Readable(Style.AccentColor, Style.BackgroundColor);
	Labels.Reset();
	FModioDlFocusTargets NewTargets;
	NewTargets.BackKey = ModioDlConvert::FromUtf8(Page.back);
	OutlineBrush = FSlateRoundedBoxBrush(FLinearColor::Transparent, 4.0f, AccentColor, 4.0f);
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
	const auto AddTarget = [&](const TSharedRef<SWidget>& Target)
	{
		NewTargets.All.Add(Target);
		return WithFocusOutline(Target);
	};
	const auto AddFocusableText = [&](const TSharedRef<SWidget>& Content)
	{
		NewTargets.Text = SNew(SModioDlFocusableText)[Content];
		return AddTarget(NewTargets.Text.ToSharedRef());
	};
	for (const modio_dl::Item& Item : Page.items)
	{
		Labels.AddDefaulted();
		switch (Item.kind)
		{
		case MODIO_DL_ITEM_TITLE: Rows->AddSlot().AutoHeight()[AddLabel(Style, 30, TextColor, 840.0f)]; break;
		case MODIO_DL_ITEM_HEADLINE: AddLine(36, TextColor); break;
		case MODIO_DL_ITEM_TEXT: AddLine(22, TextColor); break;
		case MODIO_DL_ITEM_URL: AddLine(26, TextColor); break;
		case MODIO_DL_ITEM_CODE: Column->AddSlot().AutoHeight()[AddFocusableText(MakeCode(Style, Item, AccentColor))]; break;
		case MODIO_DL_ITEM_NOTE: AddLine(18, TextColor); break;
		case MODIO_DL_ITEM_TERMS:
			NewTargets.TermsScrollBox = SNew(SScrollBox).ScrollBarThickness(FVector2D(40.0f, 40.0f));
			NewTargets.TermsScrollBox->AddSlot()[AddLabel(Style, 20, TextColor, 780.0f, ETextJustify::Left)];
			Column->AddSlot().FillHeight(1.0f)[AddFocusableText(NewTargets.TermsScrollBox.ToSharedRef())];
			break;
		case MODIO_DL_ITEM_QR:
			QrColumn->AddSlot().AutoWidth()[SNew(SBox).WidthOverride(370.0f).HeightOverride(370.0f)[SNew(SImage).Image(&QrBrush)]];
			break;
		case MODIO_DL_ITEM_LINK: Links->AddSlot().AutoWidth()[AddTarget(AddButton(Style, Item))]; break;
		case MODIO_DL_ITEM_BUTTON:
			Buttons->AddSlot().AutoWidth()[AddTarget(AddButton(Style, Item))];
			if (Item.key == Page.focus)
			{
				NewTargets.DefaultButton = NewTargets.All.Last();
			}
			break;
		default: break;
		}
	}

	Rows->AddSlot().FillHeight(1.0f).Padding(FMargin(0.0f, 12.0f))
	[
		SNew(SHorizontalBox)
		+ SHorizontalBox::Slot().FillWidth(1.0f).VAlign(NewTargets.TermsScrollBox.IsValid() ? VAlign_Fill : VAlign_Center)[Column]
		+ SHorizontalBox::Slot().AutoWidth().VAlign(VAlign_Center)[QrColumn]
	];
	for (const TSharedRef<SHorizontalBox>& Row : {Links, Buttons})
	{
		Rows->AddSlot().AutoHeight()[SNew(SScaleBox).Stretch(EStretch::ScaleToFitX).StretchDirection(EStretchDirection::DownOnly)[Row]];
	}
	Backdrop->SetBorderBackgroundColor(Style.BackgroundColor);
	PageBox->SetContent(Rows);
	SetTargets(NewTargets);

	const FString Description = ModioDlScreenReader::Describe(Page);
	if (NewTargets.Text.IsValid())
	{
		ModioDlScreenReader::SetName(*NewTargets.Text, Description);
	}
	// The terms are too long for an announcement. They are read when they get the focus.
	if (!IsHidden() && !NewTargets.TermsScrollBox.IsValid())
	{
		ModioDlScreenReader::Announce(Description);
	}
}

// A disabled button shows a countdown in its label, and the library ignores its presses. It is not disabled in
// Slate, because it would lose the focus, and because Slate would dim the countdown below a readable contrast.
void SModioDlPage::DrawTexts(const modio_dl::Page& Page)
{
	int32 Index = 0;
	for (const modio_dl::Item& Item : Page.items)
	{
		if (const TSharedPtr<STextBlock> Label = Labels[Index++])
		{
			Label->SetText(FText::FromString(ModioDlConvert::FromUtf8(Item.text)));
		}
	}
}

FSlateFontInfo SModioDlPage::FontOfSize(const UModioDlLoginScreen& Style, int32 Size)
{
	FSlateFontInfo Font = Style.Font.HasValidFont() ? Style.Font : FCoreStyle::GetDefaultFontStyle("Regular", Size);
	Font.Size = Size;
	return Font;
}

// The zero of the engine's default font looks like the letter O, so a slash is drawn over each zero.
// A font that the game has chosen is drawn unchanged, because its zero may already be marked.
TSharedRef<SWidget> SModioDlPage::MakeCode(const UModioDlLoginScreen& Style, const modio_dl::Item& Item, const FLinearColor& Color)
{
	const auto MakeGlyph = [&](TCHAR Character) -> TSharedRef<SWidget>
	{
		return SNew(STextBlock).Text(FText::FromString(FString::Chr(Character))).Font(FontOfSize(Style, 72)).ColorAndOpacity(Color);
	};
	const TSharedRef<SHorizontalBox> Row = SNew(SHorizontalBox);
	Row->SetFlowDirectionPreference(EFlowDirectionPreference::LeftToRight);
	const FString Code = ModioDlConvert::FromUtf8(Item.text);
	for (const TCHAR Character : Code)
	{
		const TSharedRef<SOverlay> Cell = SNew(SOverlay);
		Cell->AddSlot()[MakeGlyph(Character)];
		if (Character == TEXT('0') && !Style.Font.HasValidFont())
		{
			Cell->AddSlot().HAlign(HAlign_Center)[MakeGlyph(TEXT('/'))];
		}
		Row->AddSlot().AutoWidth().Padding(FMargin(3.0f, 0.0f))[Cell];
	}
	return SNew(SScaleBox).Stretch(EStretch::ScaleToFitX).StretchDirection(EStretchDirection::DownOnly)[Row];
}

TSharedRef<SWidget> SModioDlPage::AddLabel(const UModioDlLoginScreen& Style, int32 Size, const FLinearColor& Color, float Width, ETextJustify::Type Justify)
{
	Labels.Last() = SNew(STextBlock)
		.Font(FontOfSize(Style, Size))
		.ColorAndOpacity(Color)
		.Justification(Justify)
		.WrapTextAt(Width)
		.WrappingPolicy(ETextWrappingPolicy::AllowPerCharacterWrapping);
	return Labels.Last().ToSharedRef();
}

TSharedRef<SWidget> SModioDlPage::AddButton(const UModioDlLoginScreen& Style, const modio_dl::Item& Item)
{
	const bool bIsLink = Item.kind == MODIO_DL_ITEM_LINK;
	const FString UrlOrKey = ModioDlConvert::FromUtf8(bIsLink ? Item.url : Item.key);
	const FLinearColor FillColor = bIsLink ? Style.BackgroundColor : Style.ButtonColor;
	return SNew(SButton)
		.ButtonStyle(&ButtonStyle)
		.ButtonColorAndOpacity(FillColor)
		.ContentPadding(FMargin(28.0f, 14.0f))
		.VAlign(VAlign_Center)
		.OnClicked(FOnClicked::CreateSP(this, &SModioDlPage::HandleClick, bIsLink, UrlOrKey))
		[
			AddLabel(Style, 20, ModioDlContrast::Readable(bIsLink ? Style.AccentColor : Style.TextColor, FillColor), 400.0f)
		];
}

// Slate's own focus rectangle is faint, and many games turn it off.
TSharedRef<SWidget> SModioDlPage::WithFocusOutline(const TSharedRef<SWidget>& Target)
{
	const TWeakPtr<SWidget> WeakTarget = Target;
	return SNew(SBorder)
		.Padding(FMargin(7.0f))
		.BorderImage_Lambda([this, WeakTarget]() -> const FSlateBrush*
		{
			if (WeakTarget.IsValid() && WeakTarget.Pin()->HasAnyUserFocus().IsSet())
			{
				return &OutlineBrush;
			}
			return &NoBrush;
		})
		[
			Target
		];
}

FReply SModioDlPage::HandleClick(bool bIsLink, FString UrlOrKey)
{
	// A hidden Widget component keeps its collision, so a ray can still click the page that was last drawn.
	if (!AcceptsPresses())
	{
		return FReply::Handled();
	}
	if (bIsLink)
	{
		FPlatformProcess::LaunchURL(*UrlOrKey, nullptr, nullptr);
	}
	else
	{
		OnPress.ExecuteIfBound(UrlOrKey);
	}
	return FReply::Handled();
}
