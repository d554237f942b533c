// The input half of the Slate login screen. SModioDlPage derives from it and adds the drawing.

#pragma once

#include "CoreMinimal.h"
#include "Widgets/SCompoundWidget.h"

class SScrollBox;

DECLARE_DELEGATE_OneParam(FModioDlOnPress, const FString&);

/** The widgets of one page that take part in the focus rule. */
struct FModioDlFocusTargets
{
	/** Every widget that can take the focus, in reading order. */
	TArray<TSharedPtr<SWidget>> All;

	/** The terms or the code, if the page has either. */
	TSharedPtr<SWidget> Text;

	/** The button that the page names as its `focus`, if any. */
	TSharedPtr<SWidget> DefaultButton;

	/** The box that scrolls the terms, if the page has terms. */
	TSharedPtr<SScrollBox> TermsScrollBox;

	/** The item key of the button that Back (Esc, or B on a gamepad) presses. */
	FString BackKey;
};

/**
 * Implements the focus rule of docs/screen.md. A page with terms or a code opens with the focus on that
 * text, where the Accept key does nothing, so that a stray press cannot agree to the terms.
 *
 * A controller button that sends both Accept and a click needs no code here. The click moves the focus to
 * the widget under the pointer, and an SButton that loses the focus drops its pending press.
 */
class SModioDlFocusScope : public SCompoundWidget
{
public:
	/** Returns whether the screen is not being drawn, or is drawn fully transparent. */
	bool IsHidden() const;

	/** Stops taking input and gives the focus back, until the screen is next drawn. */
	void Deactivate();

	/** The Slate user whose focus the screen manages: the owning player or, on a Widget component, the user who last pointed at it. */
	uint32 UserIndex = 0;

	virtual void Tick(const FGeometry& AllottedGeometry, const double InCurrentTime, const float InDeltaTime) override;
	virtual int32 OnPaint(const FPaintArgs& Args, const FGeometry& AllottedGeometry, const FSlateRect& MyCullingRect, FSlateWindowElementList& OutDrawElements, int32 LayerId, const FWidgetStyle& InWidgetStyle, bool bParentEnabled) const override;
	virtual bool SupportsKeyboardFocus() const override { return true; }
	virtual FReply OnPreviewKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent) override;
	virtual FReply OnKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent) override;
	virtual FReply OnMouseButtonDown(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent) override;
	virtual FReply OnMouseMove(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent) override;
	virtual FNavigationReply OnNavigation(const FGeometry& MyGeometry, const FNavigationEvent& InNavigationEvent) override;

protected:
	/** Replaces the previous page's widgets. The focus moves to the new page at the next tick. */
	void SetTargets(const FModioDlFocusTargets& NewTargets);

	/** Returns false while the screen is hidden, and for a moment after it is shown. */
	bool AcceptsPresses() const;

	/** Runs in each frame in which the screen is visible. It is unbound in the UMG designer. */
	FSimpleDelegate OnFrame;

	/** Runs with the item key of the button that the player pressed. */
	FModioDlOnPress OnPress;

private:
	void UpdateFocus(bool bWasJustShown);
	bool HasFocusInside(uint32 User) const;
	bool IsFocusUnclaimed(const TSharedPtr<SWidget>& Focused) const;
	void FollowPointer(uint32 PointerUser);
	bool ScrollTerms(float Distance);

	FModioDlFocusTargets Targets;

	/** The widget that gets the focus back when the screen is hidden or removed. */
	TWeakPtr<SWidget> PreviousFocus;

	/** The game's widget that took the focus while the screen was visible, such as a dialog's button. */
	TWeakPtr<SWidget> DialogFocus;

	/** The target that the pointer was over at its last move. */
	TWeakPtr<SWidget> PointedTarget;

	uint64 LastVisibleFrame = 0;
	double LastVisibleTime = 0.0;
	double ShownTime = 0.0;

	/** The time between the last two draws. */
	double PreviousGap = 0.0;

	/** How often the screen is drawn while visible. It is the shorter of the last two gaps, because one long gap means hiding. */
	double RedrawInterval = 0.0;

	bool bIsActive = false;
	bool bIsPageNew = false;

	/** Whether the screen is on a Widget component, and not in the viewport. */
	bool bIsInWorld = false;

	mutable bool bIsTransparent = false;
};
