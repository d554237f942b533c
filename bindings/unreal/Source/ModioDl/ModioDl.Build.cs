using UnrealBuildTool;

// The module with the Blueprint nodes, and with the types that they share with the login screen.
public class ModioDl : ModuleRules
{
	public ModioDl(ReadOnlyTargetRules Target) : base(Target)
	{
		PCHUsage = PCHUsageMode.UseExplicitOrSharedPCHs;
		PublicDependencyModuleNames.AddRange(new string[] { "Core", "CoreUObject", "Engine", "ModioDlLibrary" });
		PrivateDependencyModuleNames.Add("Projects");
	}
}
