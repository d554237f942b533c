#pragma once

#include "CoreMinimal.h"
#include "ModioDlTypes.generated.h"

class UTexture2D;

/** The options of a login. Zero and an empty string mean the default. */
USTRUCT(BlueprintType)
struct MODIODL_API FModioDlConfig
{
	GENERATED_BODY()

	/** The game's number on mod.io. Required. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int64 GameId = 0;

	/** Use test.mod.io. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bTestEnvironment = false;

	/** A token that the game kept itself. It is never saved into an asset. */
	UPROPERTY(Transient, BlueprintReadWrite, Category = "mod.io")
	FString SavedToken;

	/** After a new token, try to fetch its user. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bFetchUser = false;

	/** Fail when a code dies, instead of fetching another. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bNoRenew = false;

	/** Such as "de". The player reads the game's current language by default. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString Language;

	/** Such as "oculus". */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString Platform;

	/** Such as "steam". */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString Portal;

	/** Replaces the gateway, as for the simulator. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString GatewayUrl;

	/** Replaces the REST base. Set it along with the gateway. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString ApiUrl;

	/** PEM text of further trusted roots. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString CaPem;

	/** An HTTP proxy. The default comes from HTTPS_PROXY. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString ProxyUrl;

	/** From the name lookup to the code; 10 s. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int32 ConnectTimeoutMs = 0;

	/** The whole login; 15 min. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int32 LoginTimeoutMs = 0;

	/** From 15000 to 25000; 20 s. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int32 HeartbeatMs = 0;

	/** Keep the token in the game's private folder, so that the player signs in once. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bRemember = false;

	/** Keep it in this folder instead, with or without Remember. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString StoreDir;

	/** For the game's launch: with no token that works, fail as "not_signed_in" and show nothing. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bNoCode = false;

	/** The game's key from mod.io, for Ask Consent. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString ApiKey;

	/** Before the first code, fire On Terms and wait for Agree. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bAskConsent = false;
};

/** A page that the terms refer to. Open it with Launch URL. */
USTRUCT(BlueprintType)
struct MODIODL_API FModioDlLink
{
	GENERATED_BODY()

	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Text;

	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Url;
};

/** What a pin reports. The pins of an async node share one signature, and each fills its own part. */
USTRUCT(BlueprintType)
struct MODIODL_API FModioDlStatus
{
	GENERATED_BODY()

	/** On Code: what the player types. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Code;

	/** On Code: the page that takes the code. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString LoginUrl;

	/** On Code: the page's address as a player should read it. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString DisplayUrl;

	/** On Code: the page with the code filled in. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString DirectUrl;

	/** On Code: Unix seconds on this device's clock, or 0 if unknown. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 CodeExpiresAt = 0;

	/** On Code: the direct URL as a QR code. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	TObjectPtr<UTexture2D> QrTexture;

	/** On Success: the bearer token. Keep it out of logs. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString AccessToken;

	/** On Success: Unix seconds, or 0 if unknown. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 TokenExpiresAt = 0;

	/** On Success: 0 if the user was not fetched. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 UserId = 0;

	/** On Success: chosen by the user, so not for a Rich Text Block. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Username;

	/** On Success: a picture of 100 by 100 pixels. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString AvatarUrl;

	/** On Failure and On Code Withdrawn: such as "network", or "none" for a code that was used. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Error;

	/** For the log: the cause and what to do. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Message;

	/** From mod.io's Error Object or from the HTTP reply, else 0. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int32 HttpStatus = 0;

	/** mod.io's own number for the error, else 0. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int32 ErrorRef = 0;

	/** How long the server asked us to wait, else 0. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 RetryAfterSeconds = 0;

	/** With an error: what the player should do, in their language. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString PlayerText;

	/** On Success: whether the token is in the store. If storing failed, Message says why. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	bool bRemembered = false;

	/** On Terms: the whole text. It is not for a Rich Text Block. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString TermsText;

	/** On Terms: for the button that calls Agree. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString AgreeLabel;

	/** On Terms: for the button that calls Cancel. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString DeclineLabel;

	/** On Terms: each must open a browser. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	TArray<FModioDlLink> Links;
};
