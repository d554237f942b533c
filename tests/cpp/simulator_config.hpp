// The config with which the C++ tests reach the simulator.
#pragma once

#include <modio_dl.hpp>

#include "../c/check.h"

// Returns a config for which the simulator plays `steps`, such as "reset:400,approve:400".
inline modio_dl::Config config_for(const char *steps) {
  const modio_dl_config from = simulator_config(steps);
  modio_dl::Config config;
  config.game_id = from.game_id;
  config.gateway_url = from.gateway_url;
  config.api_url = from.api_url;
  config.ca_pem = from.ca_pem;
  return config;
}
