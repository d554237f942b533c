using UnrealBuildTool;

// The ready login screen. Nothing else needs it, so its line in ModioDl.uplugin can be deleted.
public class ModioDlScreen : ModuleRules
{
	public ModioDlScreen(ReadOnlyTargetRules Target) : base(Target)
	{
		PCHUsage = PCHUsageMode.UseExplicitOrSharedPCHs;
		PublicDependencyModuleNames.AddRange(new string[] { "Core", "CoreUObject", "Engine", "ModioDl", "ModioDlLibrary", "SlateCore", "UMG" });
		PrivateDependencyModuleNames.AddRange(new string[] { "InputCore", "Slate" });
	}
}
