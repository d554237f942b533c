/* The GDExtension. It exposes the functions of modio_dl.h as static methods of the class ModioDlNative.
 * Only modio_library.gd calls them: games use ModioLogin and ModioLoginPanel. The comment above each
 * method gives its GDScript signature. */
#include <modio_dl.h>

#include "variant.h"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#define CLASS "ModioDlNative"
#define PARENT "RefCounted"

typedef const GDExtensionConstVariantPtr *Arguments;

/* Converts the ModioLoginConfig in the first argument to a C config, calls `start` with it, and returns
 * the new handle. */
static Value start_with_config(modio_dl_handle (*start)(const modio_dl_config *), Arguments arguments) {
  modio_dl_config config = MODIO_DL_CONFIG_INIT;
#define TEXT_FIELDS(X) \
  X(gateway_url) X(api_url) X(ca_pem) X(proxy_url) X(language) X(platform) X(portal) X(saved_token) \
  X(store_dir) X(api_key) X(local_player)
#define READ_TEXT(name) config.name = get_text(arguments[0], #name);
#define FREE_TEXT(name) free_text(config.name);
#define READ_U32(name) (uint32_t)get_int(arguments[0], #name, UINT32_MAX)
  TEXT_FIELDS(READ_TEXT)
  config.game_id = (uint64_t)get_int(arguments[0], "game_id", INT64_MAX);
  config.environment = READ_U32(environment);
  config.connect_timeout_ms = READ_U32(connect_timeout_ms);
  config.login_timeout_ms = READ_U32(login_timeout_ms);
  config.heartbeat_ms = READ_U32(heartbeat_ms);
  if (READ_U32(no_renew)) config.flags |= MODIO_DL_FLAG_NO_RENEW;
  if (READ_U32(fetch_user)) config.flags |= MODIO_DL_FLAG_FETCH_USER;
  if (READ_U32(no_code)) config.flags |= MODIO_DL_FLAG_NO_CODE;
  if (READ_U32(ask_consent)) config.flags |= MODIO_DL_FLAG_ASK_CONSENT;
  modio_dl_handle handle = start(&config);
  TEXT_FIELDS(FREE_TEXT)
  return from_int((int64_t)handle);
}

/* begin(config: ModioLoginConfig, sign_out: bool) -> int */
static Value begin(Arguments arguments) {
  return start_with_config(to_int(arguments[1]) ? modio_dl_sign_out : modio_dl_start, arguments);
}

/* These copy one field of the struct `source` into the Dictionary `fields`, under the same name. */
#define NUMBER(name) set(&fields, #name, from_int((int64_t)source->name))
#define STRING(name) set(&fields, #name, from_text(source->name))

/* Returns the links of the terms as an Array of Dictionaries, each with "text" and "url". */
static Value links_of(const modio_dl_status *status) {
  Value links = new_array(GDEXTENSION_VARIANT_TYPE_ARRAY, status->link_count);
  for (uint32_t i = 0; i < status->link_count; i++) {
    Value link = new_variant(GDEXTENSION_VARIANT_TYPE_DICTIONARY);
    set(&link, "text", from_text(status->links[i].text));
    set(&link, "url", from_text(status->links[i].url));
    set_at(&links, i, link);
  }
  return links;
}

static Value status_of(const modio_dl_status *source) {
  Value fields = new_variant(GDEXTENSION_VARIANT_TYPE_DICTIONARY);
  NUMBER(state), NUMBER(revision), NUMBER(code_expires_at), NUMBER(qr_size);
  STRING(code), STRING(login_url), STRING(display_url), STRING(direct_url);
  STRING(access_token), NUMBER(token_expires_at), NUMBER(user_id), STRING(username), STRING(avatar_url);
  NUMBER(error), STRING(message), NUMBER(http_status), NUMBER(error_ref), NUMBER(retry_after_s);
  STRING(terms_text), STRING(agree_label), STRING(decline_label), NUMBER(remembered);
  set(&fields, "links", links_of(source));
  set(&fields, "error_name", from_text(modio_dl_error_name(source->error)));
  set(&fields, "qr_pixels", from_bytes(source->qr_pixels, (int64_t)source->qr_size * source->qr_size));
  return fields;
}

/* poll(handle: int, known_revision: int) -> the status as a Dictionary, or null if it is unchanged */
static Value poll_status(Arguments arguments) {
  modio_dl_status status = MODIO_DL_STATUS_INIT;
  modio_dl_poll((modio_dl_handle)to_int(arguments[0]), &status);
  return status.revision == to_int(arguments[1]) ? new_variant(GDEXTENSION_VARIANT_TYPE_NIL) : status_of(&status);
}

/* screen_open(config: ModioLoginConfig) -> int */
static Value screen_open(Arguments arguments) { return start_with_config(modio_dl_screen_open, arguments); }

static Value item_of(const modio_dl_item *source) {
  Value fields = new_variant(GDEXTENSION_VARIANT_TYPE_DICTIONARY);
  NUMBER(kind), NUMBER(enabled), STRING(key), STRING(text), STRING(value), STRING(url);
  return fields;
}

/* screen_poll(handle: int) -> the page as a Dictionary, or null if it is unchanged */
static Value screen_poll(Arguments arguments) {
  modio_dl_page page = MODIO_DL_PAGE_INIT, *source = &page;
  uint32_t outcome = modio_dl_screen_poll((modio_dl_handle)to_int(arguments[0]), &page);
  if (!page.changes) return new_variant(GDEXTENSION_VARIANT_TYPE_NIL);

  Value fields = new_variant(GDEXTENSION_VARIANT_TYPE_DICTIONARY), items = new_array(GDEXTENSION_VARIANT_TYPE_ARRAY, page.item_count);
  for (uint32_t i = 0; i < page.item_count; i++) set_at(&items, i, item_of(&page.items[i]));
  NUMBER(changes), STRING(name), STRING(focus), STRING(back), STRING(language);
  set(&fields, "outcome", from_int(outcome));
  set(&fields, "items", items);
  set(&fields, "status", status_of(page.status));
  return fields;
}

/* screen_press(handle: int, key: String) */
static Value screen_press(Arguments arguments) {
  const char *key = to_text(arguments[1]);
  modio_dl_screen_press((modio_dl_handle)to_int(arguments[0]), key);
  free_text(key);
  return new_variant(GDEXTENSION_VARIANT_TYPE_NIL);
}

/* agree(handle: int) */
static Value agree(Arguments arguments) {
  modio_dl_agree((modio_dl_handle)to_int(arguments[0]));
  return new_variant(GDEXTENSION_VARIANT_TYPE_NIL);
}

/* text(key: String, language: String) -> String */
static Value player_text(Arguments arguments) {
  const char *key = to_text(arguments[0]), *language = to_text(arguments[1]);
  Value text = from_text(modio_dl_text(key, language));
  free_text(key), free_text(language);
  return text;
}

/* release(handle: int) */
static Value release(Arguments arguments) {
  modio_dl_free((modio_dl_handle)to_int(arguments[0]));
  return new_variant(GDEXTENSION_VARIANT_TYPE_NIL);
}

/* wait_for_sign_outs() */
static Value wait_for_sign_outs(Arguments arguments) {
  (void)arguments;
  return from_int(modio_dl_wait_for_sign_outs(1000));
}

typedef struct {
  const char *name;
  Value (*run)(Arguments);
  int32_t argument_count;
} Method;

static Method methods[] = {{"begin", begin, 2}, {"poll", poll_status, 2}, {"release", release, 1},
                           {"agree", agree, 1}, {"text", player_text, 2}, {"wait_for_sign_outs", wait_for_sign_outs, 0},
                           {"screen_open", screen_open, 1}, {"screen_poll", screen_poll, 1},
                           {"screen_press", screen_press, 2}};

/* Godot calls this for every method. `userdata` is the method's entry in `methods`. */
static void call(void *userdata, GDExtensionClassInstancePtr instance, Arguments arguments,
                 GDExtensionInt count, GDExtensionVariantPtr result, GDExtensionCallError *error) {
  const Method *method = userdata;
  (void)instance;
  if (count < method->argument_count) {
    error->error = GDEXTENSION_CALL_ERROR_TOO_FEW_ARGUMENTS;
    error->expected = method->argument_count;
    return;
  }
  Value value = method->run(arguments);
  godot.variant_new_copy(result, &value);
  godot.variant_destroy(&value);
}

static void register_method(GDExtensionClassLibraryPtr library, Value *class_name, Method *method) {
  enum { PROPERTY_USAGE_NIL_IS_VARIANT = 1 << 17 };
  Value name = string_name(method->name), no_name = string_name(""), no_hint;
  godot.string_new_with_utf8_chars(&no_hint, "");
  GDExtensionPropertyInfo any = {GDEXTENSION_VARIANT_TYPE_NIL, &no_name, &no_name, 0, &no_hint,
                                 PROPERTY_USAGE_NIL_IS_VARIANT};
  /* Godot always passes Variants to a vararg method, so the method needs no ptrcall_func. */
  GDExtensionClassMethodInfo info = {
      .name = &name,
      .method_userdata = method,
      .call_func = call,
      .method_flags = GDEXTENSION_METHOD_FLAG_STATIC | GDEXTENSION_METHOD_FLAG_VARARG,
      .has_return_value = 1,
      .return_value_info = &any,
  };
  godot.classdb_register_extension_class_method(library, class_name, &info);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &name);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &no_name);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING, &no_hint);
}

static void register_constant(GDExtensionClassLibraryPtr library, Value *class_name, const char *text,
                              GDExtensionInt value) {
  Value name = string_name(text), no_enum = string_name("");
  godot.classdb_register_extension_class_integer_constant(library, class_name, &no_enum, &name, value, 0);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &name);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &no_enum);
}

/* Creates an instance, which has no state. Scripts need one because they cannot name a class that may be
 * missing, and Godot 4.3 then offers no other way to call a static method. */
static GDExtensionObjectPtr create_instance(void *userdata) {
  Value name = string_name(CLASS), parent = string_name(PARENT);
  GDExtensionObjectPtr object = godot.classdb_construct_object(&parent);
  /* Godot requires a non-null instance pointer but never reads through it, so any address will do. */
  godot.object_set_instance(object, &name, methods);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &name);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &parent);
  (void)userdata;
  return object;
}

static void free_instance(void *userdata, GDExtensionClassInstancePtr instance) { (void)userdata, (void)instance; }

static void initialize(void *library, GDExtensionInitializationLevel level) {
  if (level != GDEXTENSION_INITIALIZATION_SCENE) return;
  Value name = string_name(CLASS), parent = string_name(PARENT);
  GDExtensionClassCreationInfo3 info = {
      .is_exposed = 1, .create_instance_func = create_instance, .free_instance_func = free_instance};
  godot.classdb_register_extension_class3(library, &name, &parent, &info);
  for (size_t i = 0; i < sizeof methods / sizeof *methods; i++) register_method(library, &name, &methods[i]);
#define CONSTANT(constant) register_constant(library, &name, #constant, MODIO_DL_##constant)
  CONSTANT(ENV_LIVE), CONSTANT(ENV_TEST);
  CONSTANT(STATE_CONNECTING), CONSTANT(STATE_WAITING_FOR_PLAYER);
  CONSTANT(STATE_SUCCEEDED), CONSTANT(STATE_FAILED), CONSTANT(STATE_NEEDS_CONSENT);
  CONSTANT(SCREEN_OPEN), CONSTANT(SCREEN_CONTINUED), CONSTANT(SCREEN_CANCELLED);
  CONSTANT(CHANGE_PAGE), CONSTANT(CHANGE_TEXTS), CONSTANT(CHANGE_SIGNED_IN), CONSTANT(CHANGE_SIGNED_OUT), CONSTANT(CHANGE_CLOSED);
  CONSTANT(ITEM_TITLE), CONSTANT(ITEM_HEADLINE), CONSTANT(ITEM_TEXT), CONSTANT(ITEM_TERMS), CONSTANT(ITEM_URL);
  CONSTANT(ITEM_CODE), CONSTANT(ITEM_QR), CONSTANT(ITEM_NOTE), CONSTANT(ITEM_LINK), CONSTANT(ITEM_BUTTON);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &name);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &parent);
}

static void deinitialize(void *library, GDExtensionInitializationLevel level) {
  if (level != GDEXTENSION_INITIALIZATION_SCENE) return;
  Value name = string_name(CLASS);
  godot.classdb_unregister_extension_class(library, &name);
  destroy(GDEXTENSION_VARIANT_TYPE_STRING_NAME, &name);
}

/* The entry point that modio_dl.gdextension names. */
EXPORT GDExtensionBool modio_dl_godot_init(GDExtensionInterfaceGetProcAddress find,
                                           GDExtensionClassLibraryPtr library,
                                           GDExtensionInitialization *initialization) {
  if (!load_godot(find)) return 0;
  initialization->minimum_initialization_level = GDEXTENSION_INITIALIZATION_SCENE;
  initialization->userdata = library;
  initialization->initialize = initialize;
  initialization->deinitialize = deinitialize;
  return 1;
}
