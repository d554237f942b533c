#pragma once

#include "CoreMinimal.h"

// Whether the library can be called. It is false if the delay-loaded Windows DLL is missing, in which case a call would crash the game.
extern MODIODL_API bool bModioDlLoaded;
