// The UMG widget that a game adds to its menu. It runs a modio_dl::Screen, and SModioDlPage draws it.

#pragma once

#include "CoreMinimal.h"
#include "Components/Widget.h"
#include "Containers/Ticker.h"
#include "Fonts/SlateFontInfo.h"
#include "ModioDlTypes.h"

THIRD_PARTY_INCLUDES_START
#include "modio_dl.hpp"
THIRD_PARTY_INCLUDES_END

#include "ModioDlLoginScreen.generated.h"

class SModioDlPage;
class UTexture2D;

DECLARE_DYNAMIC_MULTICAST_DELEGATE_OneParam(FModioDlSignedIn, const FModioDlStatus&, Status);
DECLARE_DYNAMIC_MULTICAST_DELEGATE(FModioDlScreenEvent);

/**
 * A complete login screen, with mod.io's terms, the code and a Sign out button. It needs no assets.
 * The login starts when the widget is first drawn, and is cancelled when the widget is removed.
 */
UCLASS(meta = (DisplayName = "Modio Login Screen"))
class MODIODLSCREEN_API UModioDlLoginScreen : public UWidget
{
	GENERATED_BODY()

public:
	/** The options of the login. The screen reads them when it starts, so call Restart after you change them. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FModioDlConfig Config;

	/** The font of all text. Its size is ignored. A change to the font or a colour takes effect on the next page. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FSlateFontInfo Font;

	/** The colour behind the whole screen. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor BackgroundColor = FLinearColor(0.007f, 0.009f, 0.013f);

	/** The colour of text. Black or white replaces it wherever its contrast would be below 4.5:1. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor TextColor = FLinearColor::White;

	/** The colour of the code, the links and the focus outline. The same contrast rule applies as for Text Color. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor AccentColor = FLinearColor(0.1f, 0.64f, 0.79f);

	/** The fill colour of the buttons. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor ButtonColor = FLinearColor(0.03f, 0.04f, 0.07f);

	/** Fires when the player is signed in. Status holds the Access Token. */
	UPROPERTY(BlueprintAssignable, Category = "mod.io")
	FModioDlSignedIn OnSignedIn;

	/** Fires when the player signs out, on this screen or elsewhere in the game. Stop using the token. */
	UPROPERTY(BlueprintAssignable, Category = "mod.io")
	FModioDlScreenEvent OnSignedOut;

	/** Fires when the player presses Continue or Cancel, or declines the terms. Remove the widget. */
	UPROPERTY(BlueprintAssignable, Category = "mod.io")
	FModioDlScreenEvent OnClosed;

	/** Cancels the login and gives the focus back. A new login starts when the widget is next drawn. Call it if you hide the widget instead of removing it. */
	UFUNCTION(BlueprintCallable, Category = "mod.io")
	void Restart();

	virtual void ReleaseSlateResources(bool bReleaseChildren) override;
	virtual void SynchronizeProperties() override;
#if WITH_EDITOR
	virtual const FText GetPaletteCategory() override;
#endif

protected:
	virtual TSharedRef<SWidget> RebuildWidget() override;

private:
	void TickWhileVisible();
	bool TickWhileHidden(float DeltaSeconds);
	void Poll();
	void Press(const FString& Key);

	TSharedPtr<SModioDlPage> View;
	modio_dl::Screen Screen;
	FTSTicker::FDelegateHandle TickerHandle;
	bool bIsOpen = false;

	/** Holds a reference to the QR texture, because a Slate brush does not protect its texture from garbage collection. */
	UPROPERTY(Transient)
	TObjectPtr<UTexture2D> QrTexture;
};
