#pragma once

#include "CoreMinimal.h"
#include "Brushes/SlateColorBrush.h"
#include "Framework/Text/TextLayout.h"
#include "ModioDlLoginScreen.h"
#include "Styling/SlateTypes.h"
#include "Widgets/DeclarativeSyntaxSupport.h"
#include "Widgets/SCompoundWidget.h"

class SBorder;
class SBox;
class SScrollBox;
class STextBlock;

DECLARE_DELEGATE_OneParam(FModioDlOnPress, const FString&);

/** Draws a page's items in a space of 900 by 700, which it scales to its room. */
class SModioDlPage : public SCompoundWidget
{
public:
	SLATE_BEGIN_ARGS(SModioDlPage) {}
		SLATE_EVENT(FSimpleDelegate, OnFrame)
		SLATE_EVENT(FModioDlOnPress, OnPress)
	SLATE_END_ARGS()

	void Construct(const FArguments& InArgs);
	void Draw(const modio_dl::Page& Page, const UModioDlLoginScreen& Style, UTexture2D* Qr);
	void DrawTexts(const modio_dl::Page& Page);
	void GiveFocusBack();

	/** The Slate user of the player who owns the screen. */
	uint32 UserIndex = 0;

	virtual void Tick(const FGeometry& AllottedGeometry, const double InCurrentTime, const float InDeltaTime) override;
	virtual bool SupportsKeyboardFocus() const override { return true; }
	virtual FReply OnKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent) override;
	virtual FReply OnMouseButtonDown(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent) override;
	virtual FReply OnMouseMove(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent) override;
	virtual FNavigationReply OnNavigation(const FGeometry& MyGeometry, const FNavigationEvent& InNavigationEvent) override;

private:
	TSharedRef<SWidget> AddLabel(const UModioDlLoginScreen& Style, int32 Size, const FLinearColor& Color, float Width, ETextJustify::Type Justify = ETextJustify::Center);
	TSharedRef<SWidget> AddButton(const UModioDlLoginScreen& Style, const modio_dl::Item& Item, bool bTakesFocus);
	void TakeFocus();
	bool IsFocusFree() const;
	bool Scroll(float By);

	FSimpleDelegate OnFrame;
	FModioDlOnPress OnPress;
	FSlateColorBrush WhiteBrush = FSlateColorBrush(FLinearColor::White);
	FButtonStyle ButtonStyle;
	FSlateBrush QrBrush;

	/** One for each item, in order. It is null for an item with no text. */
	TArray<TSharedPtr<STextBlock>> Labels;
	TSharedPtr<SBorder> Backdrop;
	TSharedPtr<SBox> PageBox;
	TSharedPtr<SScrollBox> TermsScrollBox;
	TSharedPtr<SWidget> FocusButton;
	TWeakPtr<SWidget> PreviousFocus;
	FString BackKey;
	bool bWantsFocus = false;
};
