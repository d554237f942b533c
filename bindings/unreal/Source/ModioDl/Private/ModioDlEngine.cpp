#include "ModioDlEngine.h"

#include "HAL/PlatformProcess.h"
#include "Internationalization/Culture.h"
#include "Internationalization/Internationalization.h"
#include "Misc/App.h"
#include "Misc/Paths.h"

#if PLATFORM_ANDROID
// The engine sets this variable to the app's getFilesDir() at start-up.
extern FString GInternalFilePath;
#endif

FString ModioDlEngine::Language(const FString& Chosen)
{
	return Chosen.IsEmpty() ? FInternationalization::Get().GetCurrentLanguage()->GetName() : Chosen;
}

// The project's Saved folder is unsuitable, because it is on shared storage on Android and is often part of a cloud save.
FString ModioDlEngine::PrivateFolder()
{
#if PLATFORM_ANDROID
	// getNoBackupFilesDir() is the folder "no_backup" next to getFilesDir().
	return FPaths::GetPath(GInternalFilePath) / TEXT("no_backup/modio-dl");
#elif PLATFORM_IOS
	return FPlatformMisc::GetEnvironmentVariable(TEXT("HOME")) / TEXT("Library/Application Support/modio-dl");
#else
	return FString(FPlatformProcess::UserSettingsDir()) / FApp::GetProjectName() / TEXT("modio-dl");
#endif
}

FString ModioDlEngine::SdkRoot()
{
#if PLATFORM_ANDROID
	return GInternalFilePath;
#else
	return FString();
#endif
}
