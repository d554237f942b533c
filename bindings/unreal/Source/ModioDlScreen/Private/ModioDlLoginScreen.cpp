#include "ModioDlLoginScreen.h"

#include "Engine/LocalPlayer.h"
#include "Framework/Application/SlateUser.h"
#include "ModioDlConvert.h"
#include "ModioDlModule.h"
#include "SModioDlPage.h"

DEFINE_LOG_CATEGORY_STATIC(LogModioDl, Log, All);

TSharedRef<SWidget> UModioDlLoginScreen::RebuildWidget()
{
	Restart();
	View = SNew(SModioDlPage)
		.OnFrame(IsDesignTime() ? FSimpleDelegate() : FSimpleDelegate::CreateUObject(this, &UModioDlLoginScreen::TickWhileVisible))
		.OnPress(FModioDlOnPress::CreateUObject(this, &UModioDlLoginScreen::Press));
	return View.ToSharedRef();
}

void UModioDlLoginScreen::ReleaseSlateResources(bool bReleaseChildren)
{
	Super::ReleaseSlateResources(bReleaseChildren);
	Restart();
	View.Reset();
}

void UModioDlLoginScreen::SynchronizeProperties()
{
	Super::SynchronizeProperties();
	if (IsDesignTime() && View.IsValid())
	{
		modio_dl::Page Sample;
		Sample.items = {
			{MODIO_DL_ITEM_TITLE, true, "", "Sign in to mod.io", "", ""},
			{MODIO_DL_ITEM_URL, true, "", "mod.io/connect", "", ""},
			{MODIO_DL_ITEM_CODE, true, "", "347R7", "", ""},
			{MODIO_DL_ITEM_BUTTON, true, "", "Cancel", "", ""}};
		View->Draw(Sample, *this, nullptr);
		View->DrawTexts(Sample);
	}
}

#if WITH_EDITOR
const FText UModioDlLoginScreen::GetPaletteCategory()
{
	return FText::FromString(TEXT("mod.io"));
}
#endif

void UModioDlLoginScreen::Restart()
{
	Screen = modio_dl::Screen();
	bIsOpen = false;
	FTSTicker::GetCoreTicker().RemoveTicker(TickerHandle);
	TickerHandle.Reset();
	if (View.IsValid())
	{
		View->Deactivate();
	}
}

void UModioDlLoginScreen::Press(const FString& Key)
{
	Screen.press(ModioDlConvert::ToUtf8(Key));
	// Poll at once, so that a sign-out is reported even if the game removes the widget later in this frame.
	Poll();
}

void UModioDlLoginScreen::TickWhileVisible()
{
	if (!bIsOpen && View.IsValid())
	{
		modio_dl::Config Native = ModioDlConvert::ToNative(Config);
		Native.language = ModioDlConvert::ToUtf8(ModioDlEngine::Language(Config.Language));
		Screen = bModioDlLoaded ? modio_dl::Screen(Native) : modio_dl::Screen::without_library();
		bIsOpen = true;
		ULocalPlayer* Player = GetOwningLocalPlayer();
		View->UserIndex = Player && Player->GetSlateUser().IsValid() ? Player->GetSlateUser()->GetUserIndex() : 0;
		TickerHandle = FTSTicker::GetCoreTicker().AddTicker(FTickerDelegate::CreateUObject(this, &UModioDlLoginScreen::TickWhileHidden));
	}
	Poll();
}

// Slate does not tick a hidden widget, so a hidden screen's events normally wait until it is visible. The page
// signed_in is polled anyway, because the game's own menu can sign the player out meanwhile, and a late
// On Signed Out could make the game discard a newer token.
bool UModioDlLoginScreen::TickWhileHidden(float DeltaSeconds)
{
	if (View.IsValid() && View->IsHidden())
	{
		View->Deactivate();
		if (Screen.page().name == "signed_in")
		{
			Poll();
		}
	}
	return true;
}

void UModioDlLoginScreen::Poll()
{
	using namespace ModioDlConvert;
	if (!View.IsValid())
	{
		return;
	}

	const modio_dl::Changes Changes = Screen.poll();
	const modio_dl::Page& Page = Screen.page();
	if (Changes.page)
	{
		QrTexture = Page.code.qr_size > 0 ? ToTexture(Page.code) : nullptr;
		View->Draw(Page, *this, QrTexture);
		const FString Message = FromUtf8(Page.error ? Page.error.message : Page.result.message);
		UE_CLOG(!Message.IsEmpty(), LogModioDl, Warning, TEXT("%s"), *Message);
	}
	if (Changes.texts)
	{
		View->DrawTexts(Page);
	}

	// The events come last, because a handler may remove the widget, which destroys the page.
	if (Changes.signed_in)
	{
		OnSignedIn.Broadcast(ToStatus(Page.result));
	}
	if (Changes.signed_out)
	{
		Config.SavedToken.Empty();
		OnSignedOut.Broadcast();
	}
	if (Changes.closed)
	{
		OnClosed.Broadcast();
	}
}
