using System;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Threading;

/// <summary>Baseline: the time to a first code with ClientWebSocket, once Mono itself is running.</summary>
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
