// The drawing half of the Slate login screen. UModioDlLoginScreen creates it and passes each new page to it.

#pragma once

#include "CoreMinimal.h"
#include "Brushes/SlateColorBrush.h"
#include "Brushes/SlateNoResource.h"
#include "Framework/Text/TextLayout.h"
#include "ModioDlLoginScreen.h"
#include "SModioDlFocusScope.h"
#include "Styling/SlateTypes.h"
#include "Widgets/DeclarativeSyntaxSupport.h"

class SBorder;
class SBox;
class STextBlock;

/** Lays out a page's items in an area of 900 by 700 units, and scales that area to fit its parent. */
class SModioDlPage : public SModioDlFocusScope
{
public:
	SLATE_BEGIN_ARGS(SModioDlPage) {}
		SLATE_EVENT(FSimpleDelegate, OnFrame)
		SLATE_EVENT(FModioDlOnPress, OnPress)
	SLATE_END_ARGS()

	void Construct(const FArguments& InArgs);

	/** Replaces all the widgets with those of a new page. Call DrawTexts next, to fill in their texts. */
	void Draw(const modio_dl::Page& Page, const UModioDlLoginScreen& Style, UTexture2D* Qr);

	/** Updates the texts of the page that was last drawn, such as its countdown. */
	void DrawTexts(const modio_dl::Page& Page);

private:
	static FSlateFontInfo FontOfSize(const UModioDlLoginScreen& Style, int32 Size);
	static TSharedRef<SWidget> MakeCode(const UModioDlLoginScreen& Style, const modio_dl::Item& Item, const FLinearColor& Color);
	TSharedRef<SWidget> AddLabel(const UModioDlLoginScreen& Style, int32 Size, const FLinearColor& Color, float Width, ETextJustify::Type Justify = ETextJustify::Center);
	TSharedRef<SWidget> AddButton(const UModioDlLoginScreen& Style, const modio_dl::Item& Item);
	TSharedRef<SWidget> WithFocusOutline(const TSharedRef<SWidget>& Target);
	FReply HandleClick(bool bIsLink, FString UrlOrKey);

	FSlateColorBrush WhiteBrush = FSlateColorBrush(FLinearColor::White);
	FSlateNoResource NoBrush;
	FSlateBrush OutlineBrush;
	FSlateBrush QrBrush;
	FButtonStyle ButtonStyle;

	/** The text block of each item, in the page's order. An entry is null if the item has no text block. */
	TArray<TSharedPtr<STextBlock>> Labels;
	TSharedPtr<SBorder> Backdrop;
	TSharedPtr<SBox> PageBox;
};
