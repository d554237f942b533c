// SModioDlPage wraps the terms and the code in this widget, because Slate's text blocks cannot take the focus.

#pragma once

#include "CoreMinimal.h"
#include "Widgets/DeclarativeSyntaxSupport.h"
#include "Widgets/SCompoundWidget.h"

/** A container that can take the focus, and that cannot be pressed. */
class SModioDlFocusableText : public SCompoundWidget
{
public:
	SLATE_BEGIN_ARGS(SModioDlFocusableText) {}
		SLATE_DEFAULT_SLOT(FArguments, Content)
	SLATE_END_ARGS()

	void Construct(const FArguments& InArgs)
	{
		ChildSlot[InArgs._Content.Widget];
	}

	virtual bool SupportsKeyboardFocus() const override { return true; }
};
