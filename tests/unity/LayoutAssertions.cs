using System;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using ModioDl;

/// <summary>
/// Prints C assertions that compile only if the structs, constants and enums in C# agree with modio_dl.h.
/// </summary>
static class LayoutAssertions
{
    public static void Print()
    {
        Console.WriteLine("#include <modio_dl.h>");
        foreach (Type type in typeof(Native).GetNestedTypes())
        {
            Require($"sizeof({type.Name})", Marshal.SizeOf(type));
            foreach (FieldInfo field in type.GetFields())
            {
                Require($"offsetof({type.Name}, {field.Name})", Marshal.OffsetOf(type, field.Name));
                Require($"sizeof((({type.Name} *)0)->{field.Name})", Marshal.SizeOf(field.FieldType));
            }
        }
        foreach (FieldInfo constant in typeof(Native).GetFields()) Require(constant.Name, constant.GetValue(null));
        RequireEnum(typeof(LoginError), "MODIO_DL_ERROR");
        RequireEnum(typeof(LoginEnvironment), "MODIO_DL_ENV");
        RequireEnum(typeof(DeviceLoginOutcome), "MODIO_DL_SCREEN");
        RequireEnum(typeof(DeviceLoginItemKind), "MODIO_DL_ITEM");
    }

    static void RequireEnum(Type type, string prefix)
    {
        foreach (object value in Enum.GetValues(type))
        {
            Require(prefix + Regex.Replace(value.ToString(), "[A-Z]", "_$0").ToUpperInvariant(), (int)value);
        }
    }

    static void Require(string expression, object value)
        => Console.WriteLine($"_Static_assert({expression} == {value}, \"C# says {value}\");");
}
