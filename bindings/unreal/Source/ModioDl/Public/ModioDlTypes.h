// The structs that Blueprints pass to the plugin and receive from it.

#pragma once

#include "CoreMinimal.h"
#include "ModioDlTypes.generated.h"

class UTexture2D;

/** The options of a login, a sign-out, a hand-over or a login screen. Zero and an empty string select the default. */
USTRUCT(BlueprintType)
struct MODIODL_API FModioDlConfig
{
	GENERATED_BODY()

	/** Your game's id on mod.io. It is required. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int64 GameId = 0;

	/** Uses test.mod.io instead of the live service. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bTestEnvironment = false;

	/** A token that your game has kept itself, which a login tries instead of the stored one. It is never saved into an asset. */
	UPROPERTY(Transient, BlueprintReadWrite, Category = "mod.io")
	FString SavedToken;

	/** Also fetches the user's id, name and avatar after a new token arrives. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bFetchUser = false;

	/** Fails the login when a code expires or its connection drops, instead of fetching a new code. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bNoRenew = false;

	/** The player's language, such as "de". The default is the game's current language. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString Language;

	/** The device that the game runs on, such as "oculus". It is optional, and is sent to mod.io. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString Platform;

	/** The storefront that the game came from, such as "steam". It is optional, and is sent to mod.io. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString Portal;

	/** Replaces the URL of mod.io's WebSocket gateway, for example with the simulator's. Set Api Url as well. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString GatewayUrl;

	/** Replaces the base URL of mod.io's REST API, for example with the simulator's. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString ApiUrl;

	/** Additional root certificates to trust, as PEM text. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString CaPem;

	/** An HTTP proxy, as http://[user:password@]host:port. The default comes from HTTPS_PROXY, or from Windows' settings. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString ProxyUrl;

	/** How long one attempt to get a code, or a whole sign-out, may take. The defaults are 30 s and 10 s. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int32 ConnectTimeoutMs = 0;

	/** How long the whole login may take. The default is 15 minutes. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int32 LoginTimeoutMs = 0;

	/** How often the connection is checked with a ping, from 15000 to 25000. The default is 20 s. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	int32 HeartbeatMs = 0;

	/** Stores the token in the game's private folder, so that the player signs in only once. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bRemember = false;

	/** Stores the token in this folder instead of the private one, whether or not Remember is on. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString StoreDir;

	/** Fails with "not_signed_in" if no existing token works, instead of asking for a code. Use it when the game launches. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bNoCode = false;

	/** Your game's API key from mod.io. Ask Consent requires it. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString ApiKey;

	/** Shows mod.io's terms before the first code, and waits for the player to agree. mod.io requires this agreement. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	bool bAskConsent = false;

	/** Your own id for the person who is playing, such as a Steam id, of up to 100 bytes. Each id has its own stored token. */
	UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "mod.io")
	FString LocalPlayer;
};

/** A link to a web page that the terms refer to. Open it with Launch URL. */
USTRUCT(BlueprintType)
struct MODIODL_API FModioDlLink
{
	GENERATED_BODY()

	/** The label that the player reads. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Text;

	/** The address to open in a browser. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Url;
};

/** The data that comes with an event. All the pins of an async node share this type, and each pin fills only its own fields. */
USTRUCT(BlueprintType)
struct MODIODL_API FModioDlStatus
{
	GENERATED_BODY()

	/** On Code: the code that the player types. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Code;

	/** On Code: the URL of the web page where the player enters the code. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString LoginUrl;

	/** On Code: the same URL in a short form, to show to the player. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString DisplayUrl;

	/** On Code: the URL of that web page with the code already filled in. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString DirectUrl;

	/** On Code: when the code expires, in Unix seconds on this device's clock. It is 0 if unknown. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 CodeExpiresAt = 0;

	/** On Code: a QR code of Direct Url. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	TObjectPtr<UTexture2D> QrTexture;

	/** On Success: the token for mod.io's REST API. Keep it out of logs. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString AccessToken;

	/** On Success: when the token expires, in Unix seconds. It is 0 if unknown. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 TokenExpiresAt = 0;

	/** On Success: the user's id on mod.io. It is 0 if the user was not fetched. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 UserId = 0;

	/** On Success: the user's name. Users choose their own names, so do not show it in a Rich Text Block. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Username;

	/** On Success: the URL of the user's picture, which is 100 by 100 pixels. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString AvatarUrl;

	/** On Failure and On Code Withdrawn: the error's name, such as "network". It is "none" if the code was used. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Error;

	/** An English message for your log, which names the cause of an error and what to do about it. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString Message;

	/** The HTTP status of mod.io's error reply, or 0 if there was none. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int32 HttpStatus = 0;

	/** mod.io's own number for the error, or 0 if there was none. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int32 ErrorRef = 0;

	/** How many seconds the server asked the game to wait, or 0 if it did not ask. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	int64 RetryAfterSeconds = 0;

	/** A sentence that explains the error to the player, in their language. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString PlayerText;

	/** On Success: whether the token is in the token store. If storing it failed, Message says why. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	bool bRemembered = false;

	/** On Terms: the whole text of the terms. Do not show it in a Rich Text Block. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString TermsText;

	/** On Terms: the label of the button that calls Agree. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString AgreeLabel;

	/** On Terms: the label of the button that calls Cancel. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	FString DeclineLabel;

	/** On Terms: the links to show with the terms. Each must open a browser. */
	UPROPERTY(BlueprintReadOnly, Category = "mod.io")
	TArray<FModioDlLink> Links;
};
