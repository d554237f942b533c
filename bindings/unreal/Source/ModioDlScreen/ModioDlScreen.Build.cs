using UnrealBuildTool;

// The module with the Modio Login Screen widget. No other module depends on it, so a game that does not
// use the widget can delete its line in ModioDl.uplugin.
public class ModioDlScreen : ModuleRules
{
	public ModioDlScreen(ReadOnlyTargetRules Target) : base(Target)
	{
		PCHUsage = PCHUsageMode.UseExplicitOrSharedPCHs;
		PublicDependencyModuleNames.AddRange(new string[] { "Core", "CoreUObject", "Engine", "ModioDl", "ModioDlLibrary", "SlateCore", "UMG" });
		PrivateDependencyModuleNames.AddRange(new string[] { "InputCore", "Slate" });
	}
}
