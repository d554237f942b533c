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
 * A whole login screen, from mod.io's terms to signing out. It needs no assets. It starts when it is
 * first drawn, and cancels when it is removed.
 */
UCLASS(meta = (DisplayName = "Modio Login Screen"))
class MODIODLSCREEN_API UModioDlLoginScreen : public UWidget
{
	GENERATED_BODY()

public:
	/** It is read when the screen starts. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FModioDlConfig Config;

	/** By default the engine's own. Its size is not used. This and the colours apply from the next page on. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FSlateFontInfo Font;

	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor BackgroundColor = FLinearColor(0.007f, 0.009f, 0.013f);

	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor TextColor = FLinearColor::White;

	/** Of the code, the links, and the frame of the button that has the focus. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor AccentColor = FLinearColor(0.1f, 0.64f, 0.79f);

	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Appearance")
	FLinearColor ButtonColor = FLinearColor(0.03f, 0.04f, 0.07f);

	/** Here the token comes out. */
	UPROPERTY(BlueprintAssignable, Category = "mod.io")
	FModioDlSignedIn OnSignedIn;

	/** The player pressed Sign out. Stop using the token. */
	UPROPERTY(BlueprintAssignable, Category = "mod.io")
	FModioDlScreenEvent OnSignedOut;

	/** The player pressed Continue or Cancel, or declined. Remove the widget. */
	UPROPERTY(BlueprintAssignable, Category = "mod.io")
	FModioDlScreenEvent OnClosed;

	/** Cancels, gives the focus back, and starts afresh when it is next drawn. For a widget that you hide and show again. */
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

	/** A brush does not keep its texture from the garbage collector. */
	UPROPERTY(Transient)
	TObjectPtr<UTexture2D> QrTexture;
};
