/* The iOS library is for devices alone. In the Simulator these let the game link, and the NULL from
 * modio_dl_text tells the package that there is no library, so it calls no other. */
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
