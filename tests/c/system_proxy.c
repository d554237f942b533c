/* Tests that the library uses the proxy in Windows' settings. The hosts file maps simulator.test to
 * 127.0.0.1. PROXY is a tinyproxy that requires a password, so its refusal shows that it was used. */
#include "check.h"

#define SETTINGS "Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings"

static void set_system_proxy(DWORD enabled, const char *servers_format, const char *bypass) {
  char servers[256];
  snprintf(servers, sizeof servers, servers_format, required_env("PROXY"));
  CHECK(!RegSetKeyValueA(HKEY_CURRENT_USER, SETTINGS, "ProxyEnable", REG_DWORD, &enabled, sizeof enabled));
  CHECK(!RegSetKeyValueA(HKEY_CURRENT_USER, SETTINGS, "ProxyServer", REG_SZ, servers, strlen(servers) + 1));
  CHECK(!RegSetKeyValueA(HKEY_CURRENT_USER, SETTINGS, "ProxyOverride", REG_SZ, bypass, strlen(bypass) + 1));
}

int main(void) {
  char url[256], with_password[256];
  snprintf(url, sizeof url, "wss://simulator.test%s?play=approve:0", strrchr(required_env("VALID_URL"), ':'));
  snprintf(with_password, sizeof with_password, "me:secret@%s", required_env("PROXY"));
  modio_dl_config loopback = simulator_config("approve:0"), config = loopback;
  config.gateway_url = url;

  set_system_proxy(1, "%s", "other.test;<local>");
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "refused the tunnel");
  expect_success(&loopback);
  set_system_proxy(1, "http=127.0.0.1:1;https=%s", "");
  expect_failure(&config, MODIO_DL_ERROR_PROXY, "refused the tunnel");

  /* proxy_url and the environment take precedence over Windows' settings. */
  config.proxy_url = with_password;
  expect_success(&config);
  config.proxy_url = NULL;
  SetEnvironmentVariableA("HTTPS_PROXY", with_password);
  expect_success(&config);
  SetEnvironmentVariableA("HTTPS_PROXY", NULL);

  set_system_proxy(1, "me:secret@%s", "");
  expect_success(&config);
  set_system_proxy(1, "%s", "other.test; *.TEST");
  expect_success(&config);
  set_system_proxy(1, "http://:", "");
  expect_success(&config);
  set_system_proxy(0, "%s", "");
  expect_success(&config);
  return 0;
}
