// The Blueprint nodes for a game that draws its own login UI, and for signing out and the hand-over.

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
 * Runs one login, sign-out or hand-over as an async Blueprint node.
 *
 * The pins fire on the game thread, even while the game is paused. The last pin to fire is On Success or
 * On Failure. The action is cancelled when you call Cancel or when its world context object is destroyed,
 * and no pin fires after that. A cancelled sign-out still finishes in the background.
 */
UCLASS()
class MODIODL_API UModioDlAction : public UCancellableAsyncAction
{
	GENERATED_BODY()

public:
	/** Signs a player in. An existing token is used if it still works. Otherwise the player gets a code to enter. */
	UFUNCTION(BlueprintCallable, Category = "mod.io", meta = (BlueprintInternalUseOnly = "true", WorldContext = "WorldContextObject"))
	static UModioDlAction* ModioDeviceLogin(UObject* WorldContextObject, const FModioDlConfig& Config);

	/** Signs the player out. It deletes the stored token, and asks mod.io to revoke that token and the config's Saved Token. */
	UFUNCTION(BlueprintCallable, Category = "mod.io", meta = (BlueprintInternalUseOnly = "true", WorldContext = "WorldContextObject"))
	static UModioDlAction* ModioSignOut(UObject* WorldContextObject, const FModioDlConfig& Config);

	/**
	 * Passes the config's Saved Token, or else the stored token, to mod.io's own plugin. That plugin must be
	 * shut down or not yet initialised. Session Id is the session id with which you initialise that plugin.
	 */
	UFUNCTION(BlueprintCallable, Category = "mod.io", meta = (BlueprintInternalUseOnly = "true", WorldContext = "WorldContextObject"))
	static UModioDlAction* ModioHandOver(UObject* WorldContextObject, const FModioDlConfig& Config, const FString& SessionId);

	/** Returns the translated UI string for a string key such as "title". Value replaces its {0}. An empty Language means the game's language. */
	UFUNCTION(BlueprintPure, Category = "mod.io")
	static FString ModioText(const FString& Key, const FString& Language = TEXT(""), const FString& Value = TEXT(""));

	/** Tells the login that the player has agreed to the terms. It does nothing unless the login is waiting for that agreement. */
	UFUNCTION(BlueprintCallable, Category = "mod.io")
	void Agree();

	/** Fires when there is a new code to show. */
	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnCode;

	/** Fires when the code has been used or has stopped working. Hide the code. */
	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnCodeWithdrawn;

	/** Fires when the operation has succeeded. After a login or a hand-over, Status holds the token. */
	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnSuccess;

	/** Fires when the operation has failed. Show Player Text to the player, and write Message to your log. */
	UPROPERTY(BlueprintAssignable)
	FModioDlPin OnFailure;

	/** Fires before the first code if Ask Consent is on. Show the terms, then call Agree, or call Cancel if the player declines. */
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

	/** Holds a reference to the QR texture, so that it is not garbage-collected while its code is on screen. */
	UPROPERTY(Transient)
	FModioDlStatus CurrentCode;
};
