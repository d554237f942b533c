#include "SModioDlFocusScope.h"

#include "CoreGlobals.h"
#include "Framework/Application/SlateApplication.h"
#include "HAL/PlatformTime.h"
#include "InputCoreTypes.h"
#include "Styling/WidgetStyle.h"
#include "Widgets/Layout/SScrollBox.h"
#include "Widgets/SWindow.h"

namespace ModioDlFocus
{
/** How long presses are ignored after the screen is shown, so that the press that showed it presses nothing. */
constexpr double DebounceSeconds = 0.4;

/** The shortest time that the screen must go undrawn to count as hidden. A Widget component or a Retainer Box may skip frames. */
constexpr double HiddenAfterSeconds = 0.25;

/** How far one press of Up or Down scrolls the terms, in Slate units. */
constexpr float ScrollStep = 30.0f;
}

void SModioDlFocusScope::SetTargets(const FModioDlFocusTargets& NewTargets)
{
	Targets = NewTargets;
	bIsPageNew = true;
}

// Slate sends no event when an ancestor or an actor is hidden, but it ticks only the widgets that it draws.
// Counting frames as well as time keeps one long frame from looking like a hidden screen.
bool SModioDlFocusScope::IsHidden() const
{
	const bool bHasMissedFrames = GFrameCounter > LastVisibleFrame + 2;
	const double LongestGap = FMath::Max(ModioDlFocus::HiddenAfterSeconds, 2.0 * RedrawInterval);
	return !bIsActive || (bHasMissedFrames && FPlatformTime::Seconds() > LastVisibleTime + LongestGap);
}

bool SModioDlFocusScope::AcceptsPresses() const
{
	return !IsHidden() && FPlatformTime::Seconds() >= ShownTime + ModioDlFocus::DebounceSeconds;
}

void SModioDlFocusScope::Deactivate()
{
	if (bIsActive && FSlateApplication::IsInitialized())
	{
		FSlateApplication& Slate = FSlateApplication::Get();
		if (PreviousFocus.IsValid() && (HasFocusInside(UserIndex) || !Slate.GetUserFocusedWidget(UserIndex).IsValid()))
		{
			Slate.SetUserFocus(UserIndex, PreviousFocus.Pin(), EFocusCause::SetDirectly);
		}
		// Forget the dialog only if the game hid the screen. If the window was merely minimised, the dialog must keep the focus.
		if (Slate.IsActive())
		{
			DialogFocus.Reset();
		}
	}
	bIsActive = false;
}

void SModioDlFocusScope::Tick(const FGeometry& AllottedGeometry, const double InCurrentTime, const float InDeltaTime)
{
	if (!OnFrame.IsBound() || bIsTransparent)
	{
		Deactivate();
		return;
	}

	const bool bWasJustShown = IsHidden();
	bIsActive = true;
	LastVisibleFrame = GFrameCounter;
	const double Now = FPlatformTime::Seconds();
	const double Gap = LastVisibleTime > 0.0 ? Now - LastVisibleTime : 0.0;
	RedrawInterval = FMath::Min(Gap, PreviousGap);
	PreviousGap = Gap;
	LastVisibleTime = Now;
	if (bWasJustShown)
	{
		ShownTime = LastVisibleTime;
		const TSharedPtr<SWindow> Window = FSlateApplication::Get().FindWidgetWindow(AsShared());
		bIsInWorld = !Window.IsValid() || Window->IsVirtualWindow();
	}

	// One of the game's event handlers may remove or restart the screen during OnFrame.
	const TSharedRef<SWidget> KeepAlive = AsShared();
	OnFrame.ExecuteIfBound();
	if (bIsPageNew)
	{
		// This frame's layout pass ran before the page changed, so measure again.
		SlatePrepass(AllottedGeometry.Scale);
	}
	if (bIsActive)
	{
		UpdateFocus(bWasJustShown);
	}
}

int32 SModioDlFocusScope::OnPaint(const FPaintArgs& Args, const FGeometry& AllottedGeometry, const FSlateRect& MyCullingRect, FSlateWindowElementList& OutDrawElements, int32 LayerId, const FWidgetStyle& InWidgetStyle, bool bParentEnabled) const
{
	bIsTransparent = InWidgetStyle.GetColorAndOpacityTint().A <= 0.0f;
	return SCompoundWidget::OnPaint(Args, AllottedGeometry, MyCullingRect, OutDrawElements, LayerId, InWidgetStyle, bParentEnabled);
}

// The screen takes the focus from a menu behind it only at the moment when it is shown. A widget that takes
// the focus later is a dialog above the screen, and keeps the focus even when the page changes.
void SModioDlFocusScope::UpdateFocus(bool bWasJustShown)
{
	FSlateApplication& Slate = FSlateApplication::Get();
	const TSharedPtr<SWidget> Focused = Slate.GetUserFocusedWidget(UserIndex);
	const bool bIsInside = HasFocusInside(UserIndex);

	// A click on the background focuses the screen itself, which has no outline.
	bool bMoveFocus = bIsInside && (bIsPageNew || bWasJustShown || Focused.Get() == this);
	bIsPageNew = false;

	// On a Widget component, the controllers' input stays with the game, and only a pointer brings the focus inside.
	if (!bIsInside && !bIsInWorld)
	{
		bMoveFocus = IsFocusUnclaimed(Focused) || (bWasJustShown && Focused != DialogFocus.Pin());
		if (bMoveFocus && (bWasJustShown || !PreviousFocus.IsValid()))
		{
			PreviousFocus = Focused;
		}
	}
	DialogFocus = bIsInside || bMoveFocus ? TSharedPtr<SWidget>() : Focused;

	if (bMoveFocus)
	{
		const TSharedPtr<SWidget> First = Targets.Text.IsValid() ? Targets.Text : Targets.DefaultButton;
		Slate.SetUserFocus(UserIndex, First.IsValid() ? First : TSharedPtr<SWidget>(AsShared()), EFocusCause::SetDirectly);
	}
}

bool SModioDlFocusScope::HasFocusInside(uint32 User) const
{
	return HasUserFocusedDescendants(User) || FSlateApplication::Get().GetUserFocusedWidget(User).Get() == this;
}

// Set Input Mode, or a click beside the screen, focuses an ancestor such as the game's viewport.
bool SModioDlFocusScope::IsFocusUnclaimed(const TSharedPtr<SWidget>& Focused) const
{
	for (TSharedPtr<SWidget> Ancestor = GetParentWidget(); Ancestor.IsValid(); Ancestor = Ancestor->GetParentWidget())
	{
		if (Ancestor == Focused)
		{
			return true;
		}
	}
	return !Focused.IsValid();
}

// An SButton treats a key's repeat as a press, so a held Accept key must be stopped before it reaches one.
FReply SModioDlFocusScope::OnPreviewKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent)
{
	const bool bIsAccept = FSlateApplication::Get().GetNavigationActionFromKey(InKeyEvent) == EUINavigationAction::Accept;
	return bIsAccept && !IsHidden() && (InKeyEvent.IsRepeat() || !AcceptsPresses()) ? FReply::Handled() : FReply::Unhandled();
}

FReply SModioDlFocusScope::OnKeyDown(const FGeometry& MyGeometry, const FKeyEvent& InKeyEvent)
{
	if (IsHidden())
	{
		return FReply::Unhandled();
	}
	const EUINavigationAction Action = FSlateApplication::Get().GetNavigationActionFromKey(InKeyEvent);
	if (Action == EUINavigationAction::Back || InKeyEvent.GetKey() == EKeys::Android_Back)
	{
		if (!InKeyEvent.IsRepeat() && AcceptsPresses())
		{
			// The key is copied because the press replaces Targets.
			OnPress.ExecuteIfBound(FString(Targets.BackKey));
		}
		return FReply::Handled();
	}
	// Accept on the terms or the code does nothing, and must not reach the game behind the screen.
	return Action == EUINavigationAction::Accept ? FReply::Handled() : SCompoundWidget::OnKeyDown(MyGeometry, InKeyEvent);
}

// An unhandled click would reach the game's viewport, which would take the focus.
FReply SModioDlFocusScope::OnMouseButtonDown(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent)
{
	return IsHidden() ? FReply::Unhandled() : FReply::Handled();
}

FReply SModioDlFocusScope::OnMouseMove(const FGeometry& MyGeometry, const FPointerEvent& MouseEvent)
{
	// Slate also sends moves for a pointer that is at rest.
	if (IsHidden() || MouseEvent.GetCursorDelta().IsNearlyZero())
	{
		return FReply::Unhandled();
	}
	FollowPointer(MouseEvent.GetUserIndex());

	// A headset's ray arrives as a mouse, and a scroll box does not scroll on a drag with the left button.
	const bool bIsDrag = MouseEvent.IsMouseButtonDown(EKeys::LeftMouseButton) && !MouseEvent.IsTouchEvent();
	if (bIsDrag && Targets.TermsScrollBox.IsValid() && Targets.TermsScrollBox->IsHovered())
	{
		ScrollTerms(static_cast<float>(-MouseEvent.GetCursorDelta().Y) / Targets.TermsScrollBox->GetCachedGeometry().Scale);
	}
	return FReply::Unhandled();
}

// Focuses the target that a pointer has just moved onto. In the viewport, the pointer's user must already have
// the focus inside the screen. Otherwise the mouse would take the focus from a dialog or from another local player.
void SModioDlFocusScope::FollowPointer(uint32 PointerUser)
{
	if (bIsInWorld)
	{
		UserIndex = PointerUser;
	}
	TSharedPtr<SWidget> Hovered;
	for (const TSharedPtr<SWidget>& Target : Targets.All)
	{
		if (Target->IsHovered())
		{
			Hovered = Target;
		}
	}
	const bool bFollows = HasFocusInside(PointerUser) ? Hovered != PointedTarget.Pin() : bIsInWorld;
	if (Hovered.IsValid() && bFollows)
	{
		FSlateApplication::Get().SetUserFocus(PointerUser, Hovered, EFocusCause::SetDirectly);
	}
	PointedTarget = Hovered;
}

// Up, Down and Tab follow the reading order, so that one axis reaches every target. The focus never leaves the screen.
FNavigationReply SModioDlFocusScope::OnNavigation(const FGeometry& MyGeometry, const FNavigationEvent& InNavigationEvent)
{
	const TSharedPtr<SWidget> Focused = FSlateApplication::Get().GetUserFocusedWidget(InNavigationEvent.GetUserIndex());
	const int32 Index = Targets.All.Find(Focused);
	if (Index == INDEX_NONE)
	{
		return FNavigationReply::Stop();
	}

	const bool bIsOnText = Focused == Targets.Text;
	const int32 Count = Targets.All.Num();
	const EUINavigation Direction = InNavigationEvent.GetNavigationType();
	const int32 Step = Direction == EUINavigation::Up || Direction == EUINavigation::Previous ? -1 : 1;
	switch (Direction)
	{
	case EUINavigation::Next:
	case EUINavigation::Previous:
		return FNavigationReply::Explicit(Targets.All[(Index + Step + Count) % Count]);
	case EUINavigation::Up:
	case EUINavigation::Down:
		if (bIsOnText && ScrollTerms(Step * ModioDlFocus::ScrollStep))
		{
			return FNavigationReply::Explicit(Focused);
		}
		return FNavigationReply::Explicit(Targets.All[FMath::Clamp(Index + Step, 0, Count - 1)]);
	default:
		// Left and Right. On a button, Stop() lets Slate find the neighbour, but never outside this widget.
		return bIsOnText ? FNavigationReply::Explicit(Targets.DefaultButton) : FNavigationReply::Stop();
	}
}

// Returns whether the terms moved.
bool SModioDlFocusScope::ScrollTerms(float Distance)
{
	if (!Targets.TermsScrollBox.IsValid())
	{
		return false;
	}
	const float From = Targets.TermsScrollBox->GetScrollOffset();
	const float To = FMath::Clamp(From + Distance, 0.0f, FMath::Max(Targets.TermsScrollBox->GetScrollOffsetOfEnd(), 0.0f));
	Targets.TermsScrollBox->SetScrollOffset(To);
	return FMath::Abs(To - From) > 1.0f;
}
