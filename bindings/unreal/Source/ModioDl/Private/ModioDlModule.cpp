// The module's entry point. It loads the Windows DLL, and gives a running sign-out time to finish when the game quits.

#include "ModioDlModule.h"

#include "HAL/PlatformProcess.h"
#include "Interfaces/IPluginManager.h"
#include "Misc/CoreDelegates.h"
#include "Modules/ModuleManager.h"

THIRD_PARTY_INCLUDES_START
#include "modio_dl.hpp"
THIRD_PARTY_INCLUDES_END

bool bModioDlLoaded = true;

class FModioDlModule : public IModuleInterface
{
public:
	virtual void StartupModule() override
	{
#if PLATFORM_WINDOWS && !defined(MODIO_DL_NO_LIBRARY)
		// The DLL is delay-loaded, and Windows does not search its folder, so load it by its path. It is never unloaded.
		const FString Path = IPluginManager::Get().FindPlugin(TEXT("ModioDl"))->GetBaseDir()
			/ TEXT("Source/ThirdParty/ModioDlLibrary/lib/windows-x86_64/modio_dl.dll");
		bModioDlLoaded = FPlatformProcess::GetDllHandle(*Path) != nullptr;
#endif
		if (bModioDlLoaded)
		{
			PreExitHandle = FCoreDelegates::OnEnginePreExit.AddLambda([] { modio_dl_wait_for_sign_outs(1000); });
		}
	}

	virtual void ShutdownModule() override
	{
		FCoreDelegates::OnEnginePreExit.Remove(PreExitHandle);
	}

private:
	FDelegateHandle PreExitHandle;
};

IMPLEMENT_MODULE(FModioDlModule, ModioDl)
