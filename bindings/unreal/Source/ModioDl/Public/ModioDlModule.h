#pragma once

#include "CoreMinimal.h"

// False if the delay-loaded DLL is missing. A call into it would then crash the game.
extern MODIODL_API bool bModioDlLoaded;
