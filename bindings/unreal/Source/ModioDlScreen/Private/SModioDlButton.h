#pragma once

#include "CoreMinimal.h"
#include "Framework/Application/SlateApplication.h"
#include "Widgets/Input/SButton.h"

/** Takes the focus of whoever points at it, and no key's repeat for a press. */
class SModioDlButton : public SButton
{
public:
	virtual void OnMouseEnter(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent) override
	{
		SButton::OnMouseEnter(MyGeometry, MouseEvent);
		FSlateApplication::Get().SetUserFocus(MouseEvent.GetUserIndex(), AsShared());
	}

	virtual FReply OnMouseMove(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent) override
	{
		FSlateApplication::Get().SetUserFocus(MouseEvent.GetUserIndex(), AsShared());
		return SButton::OnMouseMove(MyGeometry, MouseEvent);
	}

	virtual FReply OnKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent) override
	{
		const bool bIsAccept = FSlateApplication::Get().GetNavigationActionFromKey(InKeyEvent) == EUINavigationAction::Accept;
		return bIsAccept && InKeyEvent.IsRepeat() ? FReply::Handled() : SButton::OnKeyDown(MyGeometry, InKeyEvent);
	}
};
