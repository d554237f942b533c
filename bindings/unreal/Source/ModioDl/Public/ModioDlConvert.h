// Converts between Unreal's types and those of modio_dl.hpp, for the Blueprint nodes and the login screen.

#pragma once

#include "Engine/Texture2D.h"
#include "ModioDlAction.h"
#include "ModioDlEngine.h"
#include "TextureResource.h"

namespace ModioDlConvert
{
inline std::string ToUtf8(const FString& Text)
{
	return TCHAR_TO_UTF8(*Text);
}

inline FString FromUtf8(const std::string& Text)
{
	return FString(UTF8_TO_TCHAR(Text.c_str()));
}

inline modio_dl::Config ToNative(const FModioDlConfig& From)
{
	modio_dl::Config Config;
	Config.game_id = From.GameId > 0 ? From.GameId : 0;
	Config.environment = From.bTestEnvironment ? MODIO_DL_ENV_TEST : MODIO_DL_ENV_LIVE;
	Config.gateway_url = ToUtf8(From.GatewayUrl);
	Config.api_url = ToUtf8(From.ApiUrl);
	Config.ca_pem = ToUtf8(From.CaPem);
	Config.proxy_url = ToUtf8(From.ProxyUrl);
	// Only the terms come from mod.io in the player's language, so only they need a default language.
	Config.language = ToUtf8(From.bAskConsent ? ModioDlEngine::Language(From.Language) : From.Language);
	Config.platform = ToUtf8(From.Platform);
	Config.portal = ToUtf8(From.Portal);
	Config.saved_token = ToUtf8(From.SavedToken);
	Config.connect_timeout_ms = From.ConnectTimeoutMs > 0 ? From.ConnectTimeoutMs : 0;
	Config.login_timeout_ms = From.LoginTimeoutMs > 0 ? From.LoginTimeoutMs : 0;
	Config.heartbeat_ms = From.HeartbeatMs;
	Config.no_renew = From.bNoRenew;
	Config.fetch_user = From.bFetchUser;
	Config.store_dir = ToUtf8(From.bRemember && From.StoreDir.IsEmpty() ? ModioDlEngine::PrivateFolder() : From.StoreDir);
	Config.api_key = ToUtf8(From.ApiKey);
	Config.no_code = From.bNoCode;
	Config.ask_consent = From.bAskConsent;
	Config.local_player = ToUtf8(From.LocalPlayer);
	return Config;
}

inline UTexture2D* ToTexture(const modio_dl::Code& Code)
{
	const int32 Size = static_cast<int32>(Code.qr_size);
	UTexture2D* Texture = UTexture2D::CreateTransient(Size, Size, PF_B8G8R8A8);
	if (Texture)
	{
		FByteBulkData& Mip = Texture->GetPlatformData()->Mips[0].BulkData;
		FColor* Pixel = static_cast<FColor*>(Mip.Lock(LOCK_READ_WRITE));
		for (const uint8 Shade : Code.qr_pixels)
		{
			*Pixel++ = FColor(Shade, Shade, Shade, 255);
		}
		Mip.Unlock();
		Texture->Filter = TF_Nearest;
		Texture->UpdateResource();
	}
	return Texture;
}

inline FModioDlStatus ToStatus(const modio_dl::Terms& Terms)
{
	FModioDlStatus Status;
	Status.TermsText = FromUtf8(Terms.text);
	Status.AgreeLabel = FromUtf8(Terms.agree_label);
	Status.DeclineLabel = FromUtf8(Terms.decline_label);
	for (const modio_dl::Link& From : Terms.links)
	{
		FModioDlLink& Link = Status.Links.AddDefaulted_GetRef();
		Link.Text = FromUtf8(From.text);
		Link.Url = FromUtf8(From.url);
	}
	return Status;
}

inline FModioDlStatus ToStatus(const modio_dl::Code& Code)
{
	FModioDlStatus Status;
	Status.Code = FromUtf8(Code.code);
	Status.LoginUrl = FromUtf8(Code.login_url);
	Status.DisplayUrl = FromUtf8(Code.display_url);
	Status.DirectUrl = FromUtf8(Code.direct_url);
	Status.CodeExpiresAt = Code.expires_at;
	Status.QrTexture = ToTexture(Code);
	return Status;
}

inline FModioDlStatus ToStatus(const modio_dl::Result& Result)
{
	FModioDlStatus Status;
	Status.AccessToken = FromUtf8(Result.access_token);
	Status.TokenExpiresAt = Result.token_expires_at;
	Status.UserId = static_cast<int64>(Result.user_id);
	Status.Username = FromUtf8(Result.username);
	Status.AvatarUrl = FromUtf8(Result.avatar_url);
	Status.bRemembered = Result.remembered;
	Status.Message = FromUtf8(Result.message);
	return Status;
}

inline FModioDlStatus ToStatus(const modio_dl::Error& Error, const FString& Language)
{
	FModioDlStatus Status;
	Status.Error = FromUtf8(Error.name());
	Status.Message = FromUtf8(Error.message);
	Status.HttpStatus = static_cast<int32>(Error.http_status);
	Status.ErrorRef = static_cast<int32>(Error.error_ref);
	Status.RetryAfterSeconds = Error.retry_after_s;
	Status.PlayerText = UModioDlAction::ModioText(Status.Error, Language);
	return Status;
}
}
