/* Conversions between C values and Godot's Variant, for modio_dl_godot.c. */
#ifndef VARIANT_H
#define VARIANT_H

#include <stdlib.h>

#include "gdextension_interface.h"

/* Storage for a Variant, a String or a StringName. It is large enough in a double-precision build too. */
typedef struct { uint64_t opaque[5]; } Value;

#define GODOT_FUNCTIONS(X) \
  X(ClassdbConstructObject, classdb_construct_object) \
  X(ClassdbRegisterExtensionClass3, classdb_register_extension_class3) \
  X(ClassdbRegisterExtensionClassIntegerConstant, classdb_register_extension_class_integer_constant) \
  X(ClassdbRegisterExtensionClassMethod, classdb_register_extension_class_method) \
  X(ClassdbUnregisterExtensionClass, classdb_unregister_extension_class) \
  X(GetVariantFromTypeConstructor, get_variant_from_type_constructor) \
  X(GetVariantToTypeConstructor, get_variant_to_type_constructor) \
  X(ObjectSetInstance, object_set_instance) \
  X(StringNameNewWithLatin1Chars, string_name_new_with_latin1_chars) \
  X(StringNewWithUtf8Chars, string_new_with_utf8_chars) \
  X(StringToUtf8Chars, string_to_utf8_chars) \
  X(VariantCall, variant_call) \
  X(VariantConstruct, variant_construct) \
  X(VariantDestroy, variant_destroy) \
  X(VariantGetKeyed, variant_get_keyed) \
  X(VariantGetPtrDestructor, variant_get_ptr_destructor) \
  X(VariantNewCopy, variant_new_copy) \
  X(VariantSetIndexed, variant_set_indexed) \
  X(VariantSetKeyed, variant_set_keyed)

#define DECLARE(type, name) GDExtensionInterface##type name;
static struct { GODOT_FUNCTIONS(DECLARE) } godot;

/* Looks up each function of GODOT_FUNCTIONS. Returns 0 if this Godot lacks one. */
static int load_godot(GDExtensionInterfaceGetProcAddress find) {
#define LOAD(type, name) \
  if (!(godot.name = (GDExtensionInterface##type)(void (*)(void))find(#name))) return 0;
  GODOT_FUNCTIONS(LOAD)
  return 1;
}

static Value string_name(const char *text) {
  Value name;
  godot.string_name_new_with_latin1_chars(&name, text, 0);
  return name;
}

static void destroy(GDExtensionVariantType type, Value *value) {
  godot.variant_get_ptr_destructor(type)(value);
}

/* Every Value that the functions below take or return is a Variant. A function destroys a Variant that it
 * takes by value, and the caller owns a Variant that is returned. */

static Value from_int(int64_t number) {
  Value variant;
  godot.get_variant_from_type_constructor(GDEXTENSION_VARIANT_TYPE_INT)(&variant, &number);
  return variant;
}

static Value from_text(const char *text) {
  Value string, variant;
  godot.string_new_with_utf8_chars(&string, text);
  godot.get_variant_from_type_constructor(GDEXTENSION_VARIANT_TYPE_STRING)(&variant, &string);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING, &string);
  return variant;
}

static Value new_variant(GDExtensionVariantType type) {
  Value variant;
  GDExtensionCallError error;
  godot.variant_construct(type, &variant, NULL, 0, &error);
  return variant;
}

/* Returns an Array or a packed array, as `type` says, with `count` elements. */
static Value new_array(GDExtensionVariantType type, int64_t count) {
  Value array = new_variant(type), resize = string_name("resize"), size = from_int(count), outcome;
  GDExtensionConstVariantPtr arguments[] = {&size};
  GDExtensionCallError error;
  godot.variant_call(&array, &resize, arguments, 1, &outcome, &error);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &resize);
  return array;
}

static void set_at(Value *array, int64_t index, Value value) {
  GDExtensionBool valid, out_of_bounds;
  godot.variant_set_indexed(array, index, &value, &valid, &out_of_bounds);
  godot.variant_destroy(&value);
}

static Value from_bytes(const uint8_t *bytes, int64_t count) {
  Value array = new_array(GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY, count);
  for (int64_t at = 0; at < count; at++) set_at(&array, at, from_int(bytes[at]));
  return array;
}

static int64_t to_int(GDExtensionConstVariantPtr variant) {
  int64_t number;
  godot.get_variant_to_type_constructor(GDEXTENSION_VARIANT_TYPE_INT)(&number, (void *)variant);
  return number;
}

static void set(Value *dictionary, const char *name, Value value) {
  Value key = from_text(name);
  GDExtensionBool valid;
  godot.variant_set_keyed(dictionary, &key, &value, &valid);
  godot.variant_destroy(&key);
  godot.variant_destroy(&value);
}

static Value get(GDExtensionConstVariantPtr object, const char *name) {
  Value key = from_text(name), value;
  GDExtensionBool valid;
  godot.variant_get_keyed(object, &key, &value, &valid);
  godot.variant_destroy(&key);
  return value;
}

/* Reads an int or bool property, and clamps it to the range from 0 to `max`. */
static int64_t get_int(GDExtensionConstVariantPtr object, const char *name, int64_t max) {
  Value value = get(object, name);
  int64_t number = to_int(&value);
  godot.variant_destroy(&value);
  return number < 0 ? 0 : number > max ? max : number;
}

/* Copies a String as UTF-8. The caller frees the copy with free_text. */
static const char *to_text(GDExtensionConstVariantPtr variant) {
  Value string;
  godot.get_variant_to_type_constructor(GDEXTENSION_VARIANT_TYPE_STRING)(&string, (void *)variant);
  GDExtensionInt length = godot.string_to_utf8_chars(&string, NULL, 0);
  char *text = calloc((size_t)length + 1, 1);
  if (text) godot.string_to_utf8_chars(&string, text, length);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING, &string);
  return text;
}

static const char *get_text(GDExtensionConstVariantPtr object, const char *name) {
  Value value = get(object, name);
  const char *text = to_text(&value);
  godot.variant_destroy(&value);
  return text;
}

/* Frees a string from to_text. It zeroes the string first, because the string may be a token. */
static void free_text(const char *text) {
  for (volatile char *at = (volatile char *)text; at && *at; at++) *at = '\0';
  free((void *)text);
}

#endif
