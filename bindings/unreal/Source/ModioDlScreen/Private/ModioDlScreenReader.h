// What a screen reader says about a page. SModioDlPage calls these functions when it draws one.

#pragma once

#include "CoreMinimal.h"
#include "Framework/Application/SlateApplication.h"
#include "ModioDlConvert.h"
#include "Widgets/SWidget.h"

#if WITH_ACCESSIBILITY
#include "Widgets/Accessibility/SlateAccessibleMessageHandler.h"
#endif

namespace ModioDlScreenReader
{
/**
 * Returns a page's main text as it should be spoken: the terms, an error, or the URL and the code, which is
 * spelled one character at a time. Notes are left out, because the countdown is one.
 */
inline FString Describe(const modio_dl::Page& Page)
{
	TArray<FString> Phrases;
	for (const modio_dl::Item& Item : Page.items)
	{
		const FString Text = ModioDlConvert::FromUtf8(Item.text);
		switch (Item.kind)
		{
		case MODIO_DL_ITEM_HEADLINE:
		case MODIO_DL_ITEM_TEXT:
		case MODIO_DL_ITEM_TERMS:
		case MODIO_DL_ITEM_URL:
			Phrases.Add(Text);
			break;
		case MODIO_DL_ITEM_CODE:
			for (const TCHAR Character : Text)
			{
				Phrases.Add(FString::Chr(Character));
			}
			break;
		default: break;
		}
	}
	return FString::Join(Phrases, TEXT(", "));
}

/** Sets what a screen reader says when Widget gets the focus, in place of the texts inside Widget. */
inline void SetName(SWidget& Widget, const FString& Name)
{
#if WITH_ACCESSIBILITY
	Widget.SetAccessibleBehavior(EAccessibleBehavior::Custom, FText::FromString(Name));
	Widget.SetCanChildrenBeAccessible(false);
#endif
}

/** Asks the screen reader to speak Text. It does nothing if no screen reader is running. */
inline void Announce(const FString& Text)
{
#if WITH_ACCESSIBILITY
	FSlateApplication::Get().GetAccessibleMessageHandler()->MakeAccessibleAnnouncement(Text);
#endif
}
}
