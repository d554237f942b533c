#include "ModioDlEngine.h"

#include "HAL/PlatformProcess.h"
#include "Internationalization/Culture.h"
#include "Internationalization/Internationalization.h"
#include "Misc/App.h"
#include "Misc/Paths.h"

#if PLATFORM_ANDROID
// The app's getFilesDir(), which the engine sets as it starts.
extern FString GInternalFilePath;
#endif

FString ModioDlEngine::Language(const FString& Chosen)
{
	return Chosen.IsEmpty() ? FInternationalization::Get().GetCurrentLanguage()->GetName() : Chosen;
}

// Not the project's Saved folder: that is shared storage on Android, and often a cloud save.
FString ModioDlEngine::PrivateFolder()
{
#if PLATFORM_ANDROID
	// Beside it lies getNoBackupFilesDir().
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
