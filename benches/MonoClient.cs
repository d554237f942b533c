using System;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Threading;

/// <summary>
/// A baseline for `cargo xtask bench`: measures the time to the first code with .NET's own ClientWebSocket, excluding
/// Mono's startup.
/// </summary>
static class MonoClient
{
    const string Request = "{\"messages\":[{\"operation\":\"device_login\",\"context\":{\"game_id\":3}}]}";

    static void Main()
    {
        var watch = Stopwatch.StartNew();
        var socket = new ClientWebSocket();
        CancellationToken never = CancellationToken.None;
        socket.ConnectAsync(new Uri($"wss://localhost:{Environment.GetEnvironmentVariable("PORT")}/"), never).Wait();
        socket.SendAsync(new ArraySegment<byte>(Encoding.UTF8.GetBytes(Request)), WebSocketMessageType.Text, true, never).Wait();
        var reply = new byte[4096];
        int length = socket.ReceiveAsync(new ArraySegment<byte>(reply), never).Result.Count;
        if (!Encoding.UTF8.GetString(reply, 0, length).Contains("login_url")) throw new Exception("no code");
        Console.WriteLine("mono " + watch.Elapsed.Ticks * 100);
    }
}
