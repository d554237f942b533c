#include "ModioDlAction.h"

#include "Containers/Ticker.h"
#include "ModioDlConvert.h"
#include "ModioDlModule.h"

UModioDlAction* UModioDlAction::ModioDeviceLogin(UObject* WorldContextObject, const FModioDlConfig& Config)
{
	UModioDlAction* Action = NewObject<UModioDlAction>();
	Action->NativeConfig = ModioDlConvert::ToNative(Config);
	Action->ChosenLanguage = Config.Language;
	Action->Owner = WorldContextObject;
	Action->RegisterWithGameInstance(WorldContextObject);
	return Action;
}

UModioDlAction* UModioDlAction::ModioSignOut(UObject* WorldContextObject, const FModioDlConfig& Config)
{
	UModioDlAction* Action = ModioDeviceLogin(WorldContextObject, Config);
	Action->StartOperation = &modio_dl::Login::sign_out;
	return Action;
}

UModioDlAction* UModioDlAction::ModioHandOver(UObject* WorldContextObject, const FModioDlConfig& Config, const FString& SessionId)
{
	UModioDlAction* Action = ModioDeviceLogin(WorldContextObject, Config);
	Action->StartOperation = &modio_dl::Login::hand_over;
	Action->NativeConfig.sdk_session = ModioDlConvert::ToUtf8(SessionId);
	Action->NativeConfig.sdk_root = ModioDlConvert::ToUtf8(ModioDlEngine::SdkRoot());
	return Action;
}

FString UModioDlAction::ModioText(const FString& Key, const FString& Language, const FString& Value)
{
	using namespace ModioDlConvert;
	if (!bModioDlLoaded)
	{
		return FString();
	}
	return FromUtf8(modio_dl::text(ToUtf8(Key), ToUtf8(ModioDlEngine::Language(Language)), ToUtf8(Value)));
}

void UModioDlAction::Agree()
{
	Login.agree();
}

void UModioDlAction::Activate()
{
	using ModioDlConvert::ToStatus;
	Login.on_terms([this](const modio_dl::Terms& Terms) { OnTerms.Broadcast(ToStatus(Terms)); });
	Login.on_code([this](const modio_dl::Code& Code)
	{
		CurrentCode = ToStatus(Code);
		OnCode.Broadcast(CurrentCode);
	});
	Login.on_code_withdrawn([this](const modio_dl::Error& Why) { OnCodeWithdrawn.Broadcast(ToStatus(Why, ChosenLanguage)); });
	Login.on_success([this](const modio_dl::Result& Result) { Finish(OnSuccess, ToStatus(Result)); });
	Login.on_failure([this](const modio_dl::Error& Error) { Finish(OnFailure, ToStatus(Error, ChosenLanguage)); });
	Login.on_signed_out([this] { Finish(OnSuccess, FModioDlStatus()); });

	if (bModioDlLoaded)
	{
		(Login.*StartOperation)(NativeConfig);
	}
	NativeConfig = modio_dl::Config();

	// The game instance keeps a registered action alive, but there may be no game instance, or it may be destroyed first.
	AddToRoot();
	bWasRegistered = IsActive();
	const TWeakObjectPtr<UModioDlAction> Self(this);
	FTSTicker::GetCoreTicker().AddTicker(TEXT("ModioDl"), 0.0f, [Self](float)
	{
		const bool bKeepTicking = Self.IsValid() && Self->Tick();
		if (!bKeepTicking && Self.IsValid())
		{
			Self->RemoveFromRoot();
		}
		return bKeepTicking;
	});
}

// The garbage collector also calls Cancel, so Cancel must not fire a pin. Destroying a modio_dl::Login runs no callback.
void UModioDlAction::Cancel()
{
	bCancelled = true;
	Login = modio_dl::Login();
	Super::Cancel();
}

bool UModioDlAction::Tick()
{
	if (bCancelled || Owner.IsStale() || (bWasRegistered && !IsActive()))
	{
		Cancel();
	}
	else if (!bModioDlLoaded)
	{
		FModioDlStatus Status;
		Status.Error = TEXT("internal");
		Status.Message = TEXT("modio_dl.dll could not be loaded. Reinstall the game.");
		Status.PlayerText = TEXT("Sign-in is not available. Please reinstall the game.");
		Finish(OnFailure, Status);
	}
	Login.poll();
	return Login.is_running();
}

void UModioDlAction::Finish(const FModioDlPin& Pin, const FModioDlStatus& Status)
{
	Pin.Broadcast(Status);
	SetReadyToDestroy();
}
