#pragma once

#include "CoreMinimal.h"
#include "Engine/CancellableAsyncAction.h"
#include "ModioDlTypes.h"

THIRD_PARTY_INCLUDES_START
#include "modio_dl.hpp"
THIRD_PARTY_INCLUDES_END

#include "ModioDlAction.generated.h"

DECLARE_DYNAMIC_MULTICAST_DELEGATE_OneParam(FModioDlPin, const FModioDlStatus&, Status);

/**
 * A login, a sign-out or a hand-over as a Blueprint node. It reports on the game thread, paused or
 * not, and ends with On Success or On Failure. After Cancel no pin fires. It is cancelled once its
 * owner is gone, though the library runs a sign-out to its end.
 */
UCLASS()
class MODIODL_API UModioDlAction : public UCancellableAsyncAction
{
	GENERATED_BODY()

public:
	/** Signs a player in with a short code, or with a token that is stored or saved. */
	UFUNCTION(BlueprintCallable, Category = "mod.io", meta = (BlueprintInternalUseOnly = "true", WorldContext = "WorldContextObject"))
	static UModioDlAction* ModioDeviceLogin(UObject* WorldContextObject, const FModioDlConfig& Config);

	/** Forgets and revokes the stored token, and the config's saved token. */
	UFUNCTION(BlueprintCallable, Category = "mod.io", meta = (BlueprintInternalUseOnly = "true", WorldContext = "WorldContextObject"))
	static UModioDlAction* ModioSignOut(UObject* WorldContextObject, const FModioDlConfig& Config);

	/**
	 * Gives the stored or saved token to mod.io's plugin, which must be shut down or not yet initialised.
	 * SessionId is the one that you initialise that plugin with.
	 */
	UFUNCTION(BlueprintCallable, Category = "mod.io", meta = (BlueprintInternalUseOnly = "true", WorldContext = "WorldContextObject"))
	static UModioDlAction* ModioHandOver(UObject* WorldContextObject, const FModioDlConfig& Config, const FString& SessionId);

	/** A word for players, such as that of the key "title". Value takes the place of {0}. With no language it takes the game's. */
	UFUNCTION(BlueprintPure, Category = "mod.io")
	static FString ModioText(const FString& Key, const FString& Language = TEXT(""), const FString& Value = TEXT(""));

	/** The player has agreed. Does nothing unless the terms are showing. */
	UFUNCTION(BlueprintCallable, Category = "mod.io")
	void Agree();

	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnCode;

	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnCodeWithdrawn;

	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnSuccess;

	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnFailure;

	/** Show the terms, then call Agree, or Cancel to decline. */
	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnTerms;

	virtual void Activate() override;
	virtual void Cancel() override;

private:
	bool Tick();
	void Finish(const FModioDlPin& Pin, const FModioDlStatus& Status);

	modio_dl::Config NativeConfig;
	modio_dl::Login Login;
	void (modio_dl::Login::*StartOperation)(const modio_dl::Config&) = &modio_dl::Login::start;
	TWeakObjectPtr<UObject> Owner;
	FString ChosenLanguage;
	bool bCancelled = false;
	bool bWasRegistered = false;

	/** Keeps the QR texture from the garbage collector while its code is on screen. */
	UPROPERTY(Transient)
	FModioDlStatus CurrentCode;
};
