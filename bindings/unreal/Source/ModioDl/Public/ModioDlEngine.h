// Default values that only the engine can supply. The Blueprint nodes and the login screen put them into the config.

#pragma once

#include "CoreMinimal.h"

namespace ModioDlEngine
{
/** Returns Chosen, or the game's current language if Chosen is empty. */
MODIODL_API FString Language(const FString& Chosen);

/** Returns the folder in which Remember stores the token, as the operating system's own path. */
MODIODL_API FString PrivateFolder();

/** Returns the sdk_root for a hand-over. It is empty except on Android, where the library cannot find the folder itself. */
FString SdkRoot();
}
