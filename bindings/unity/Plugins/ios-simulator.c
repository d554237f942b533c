/* Stubs that let a game link for the iOS Simulator, because the iOS library is built only for devices.
 * When modio_dl_text returns NULL, Native.cs concludes that there is no library and calls no other
 * function. That is why the signatures here need not match modio_dl.h. */
typedef void *modio_dl_nothing;

#ifdef __APPLE_EMBEDDED_SIMULATOR__
modio_dl_nothing modio_dl_agree(void) { return 0; }
modio_dl_nothing modio_dl_error_name(void) { return 0; }
modio_dl_nothing modio_dl_free(void) { return 0; }
modio_dl_nothing modio_dl_hand_over(void) { return 0; }
modio_dl_nothing modio_dl_poll(void) { return 0; }
modio_dl_nothing modio_dl_screen_open(void) { return 0; }
modio_dl_nothing modio_dl_screen_poll(void) { return 0; }
modio_dl_nothing modio_dl_screen_press(void) { return 0; }
modio_dl_nothing modio_dl_shutdown(void) { return 0; }
modio_dl_nothing modio_dl_sign_out(void) { return 0; }
modio_dl_nothing modio_dl_start(void) { return 0; }
modio_dl_nothing modio_dl_text(void) { return 0; }
modio_dl_nothing modio_dl_version(void) { return 0; }
modio_dl_nothing modio_dl_wait_for_sign_outs(void) { return 0; }
#endif
