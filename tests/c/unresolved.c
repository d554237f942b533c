/* Linking this file as a shared library must fail. That shows that the linker options of our release
 * builds reject an unresolved symbol. */
int nobody_defines_this(void);

int call_it(void) { return nobody_defines_this(); }
