using UnrealBuildTool;

public class ModioDl : ModuleRules
{
	public ModioDl(ReadOnlyTargetRules Target) : base(Target)
	{
		PCHUsage = PCHUsageMode.UseExplicitOrSharedPCHs;
		PublicDependencyModuleNames.AddRange(new string[] { "Core", "CoreUObject", "Engine", "ModioDlLibrary" });
		PrivateDependencyModuleNames.Add("Projects");
	}
}
