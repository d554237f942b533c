using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Sockets;
using System.Threading.Tasks;
using ModioDl;

/// <summary>Tests that every field of LoginConfig reaches the library, by observing what the library does with it.</summary>
static partial class Tests
{
    public static void EveryConfigFieldReachesTheLibrary()
    {
        var checkedFields = new HashSet<string>();
        Action<string, bool> verify = (field, hadItsEffect) =>
        {
            if (!hadItsEffect) throw new Exception(field + " did not reach the library");
            checkedFields.Add(field);
        };

        string request = CaptureRequest(address => new LoginConfig
        {
            GameId = 3, GatewayUrl = $"ws://{address}/gateway", Language = "ja", Platform = "oculus", Portal = "steam",
        });
        verify("GatewayUrl", request.StartsWith("get /gateway "));
        verify("Language", request.Contains("\naccept-language: ja\n"));
        verify("Platform", request.Contains("\nx-modio-platform: oculus\n"));
        verify("Portal", request.Contains("\nx-modio-portal: steam\n"));

        request = CaptureRequest(address => new LoginConfig
        {
            GameId = 3, GatewayUrl = $"ws://{address}/", ApiUrl = $"http://{address}/api", ApiKey = "the-key", AskConsent = true,
        });
        verify("ApiUrl", request.StartsWith("get /api/"));
        verify("AskConsent", request.Contains("/authenticate/terms"));
        verify("ApiKey", request.Contains("api_key=the-key"));

        request = CaptureRequest(address => new LoginConfig
        {
            GameId = 3, GatewayUrl = $"ws://{address}/", ApiUrl = $"http://{address}/", SavedToken = "the-token",
        });
        verify("SavedToken", request.Contains("\nauthorization: bearer the-token\n"));

        // ProxyUrl is verified first, so that mod.io's host name below can only ever be sent to the loopback proxy.
        request = CaptureRequest(address => new LoginConfig { GameId = 3, GatewayUrl = $"wss://{address}/", ProxyUrl = address });
        verify("ProxyUrl", request.StartsWith("connect 127.0.0.1:"));
        request = CaptureRequest(address => new LoginConfig { GameId = 77, Environment = LoginEnvironment.Test, ProxyUrl = address });
        verify("GameId", request.StartsWith("connect g-77."));
        verify("Environment", request.Contains(".test.mod.io:443 "));

        // If one of these options were lost, the simulator would approve the login or another error would end it.
        verify("CaPem", FailureOf("approve:0", config => config.CaPem = "no certificate").Message.Contains("ca_pem"));
        verify("HeartbeatMs", FailureOf("approve:0", config => config.HeartbeatMs = 1).Message.Contains("heartbeat_ms"));
        verify("LocalPlayer", FailureOf("approve:0", config => config.LocalPlayer = new string('a', 101)).Message.Contains("local_player"));
        verify("LoginTimeoutMs", FailureOf("approve:30000", config => config.LoginTimeoutMs = 500).Error == LoginError.Expired);
        verify("NoRenew", FailureOf("close:0,approve:0", config => config.NoRenew = true).Error == LoginError.ConnectionLost);
        verify("NoCode", FailureOf("approve:0", config => config.NoCode = true).Error == LoginError.NotSignedIn);

        // This server never answers, and closes its port before the default timeout, which would be a different error.
        var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        Task.Delay(20000).ContinueWith(delay => silent.Stop());
        var impatient = new LoginConfig { GameId = 3, GatewayUrl = $"ws://{silent.LocalEndpoint}/", ConnectTimeoutMs = 100 };
        verify("ConnectTimeoutMs", Throws<LoginException>(new DeviceLogin().SignInAsync(impatient)).Error == LoginError.Timeout);

        verify("FetchUser", SignInWith(config => { }).UserId == 0 && SignInWith(config => config.FetchUser = true).UserId != 0);
        SignInWith(config => config.StoreDir = "chosen");
        verify("StoreDir", Directory.GetFiles("chosen").Length == 1);
        EngineDefaults.PrivateFolder = Path.GetFullPath("private");
        SignInWith(config => config.Remember = true);
        verify("Remember", Directory.GetFiles("private").Length == 1);

        string[] missed = typeof(LoginConfig).GetFields().Select(field => field.Name).Except(checkedFields).ToArray();
        if (missed.Length != 0) throw new Exception("this test does not cover " + string.Join(", ", missed));
    }

    /// <summary>
    /// Listens on a loopback port, starts a login whose config is made from that "host:port", and returns the head of
    /// the first HTTP request, in lower case.
    /// </summary>
    static string CaptureRequest(Func<string, LoginConfig> configFor)
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using (listener.Server)
        using (var login = new DeviceLogin())
        {
            login.Start(configFor(listener.LocalEndpoint.ToString()));
            WaitUntil(listener.Pending);
            using (var reader = new StreamReader(listener.AcceptTcpClient().GetStream()))
            {
                string head = "";
                for (string line; !string.IsNullOrEmpty(line = reader.ReadLine());) head += line + "\n";
                return head.ToLowerInvariant();
            }
        }
    }

    static LoginException FailureOf(string steps, Action<LoginConfig> change)
    {
        LoginConfig config = SimulatorConfig(steps);
        change(config);
        return Throws<LoginException>(new DeviceLogin().SignInAsync(config));
    }

    static LoginResult SignInWith(Action<LoginConfig> change)
    {
        LoginConfig config = SimulatorConfig("approve:0");
        change(config);
        return new DeviceLogin().SignInAsync(config).Result;
    }
}
