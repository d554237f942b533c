#pragma once

#include "CoreMinimal.h"

// The defaults that only the engine knows.
namespace ModioDlEngine
{
/** Chosen, or if that is empty, the game's current language. */
MODIODL_API FString Language(const FString& Chosen);

/** Where Remember keeps the token, as a path that the system understands. */
MODIODL_API FString PrivateFolder();

/** The config's sdk_root: empty wherever the library finds it itself. */
FString SdkRoot();
}
