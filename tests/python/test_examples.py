"""Runs the programs of examples-c against the simulator program, as a person would use them."""

import os
import pty
import re
import select
import subprocess
import termios
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

# A little longer than the 0.4 s in which the screen ignores a second press.
DEBOUNCE_SECONDS = 0.5

Example = Callable[..., subprocess.Popen]


@pytest.fixture
def example(tmp_path: Path) -> Iterator[Example]:
    """Gives a function that starts the simulator with some options, then an example against it."""
    processes = []

    def spawn(*command: str, terminal: int = subprocess.PIPE, **env: str) -> subprocess.Popen:
        pipes = {"stdin": terminal, "stdout": terminal, "encoding": "utf-8"}
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=env, **pipes))
        return processes[-1]

    def start(name: str, *options: str, **env: str) -> subprocess.Popen:
        simulator = spawn(os.environ["SIMULATOR"], *options)
        urls = [simulator.stdout.readline().split()[1] for _ in range(2)]
        return spawn(os.environ[name], "3", *urls, "simulator-ca.pem", **env)

    yield start
    for process in processes:
        process.kill()
        process.wait()


def fetch(url: str, form: bytes | None = None) -> str:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, form) as reply:
        return reply.read().decode()


class Terminal:
    """Runs the screen example in a pseudo-terminal, whose window has (lines, columns)."""

    def __init__(
        self, example: Example, *options: str, window: tuple[int, int] = (24, 80), **env: str
    ) -> None:
        self.keyboard, terminal = pty.openpty()
        termios.tcsetwinsize(terminal, window)
        self.process = example("EXAMPLE_SCREEN", *options, terminal=terminal, **env)
        self.output = b""

    def read_until(self, text: str) -> str:
        while text.encode() not in self.output:
            assert select.select([self.keyboard], [], [], 60)[0], self.output
            self.output += os.read(self.keyboard, 65536)
        read, self.output = self.output.split(text.encode(), 1)
        return read.decode()

    def type(self, text: str) -> None:
        time.sleep(DEBOUNCE_SECONDS)
        os.write(self.keyboard, text.encode())


def scan(modules: list[list[str]], picture: Path) -> str:
    """Decodes a QR code whose modules are given as terminal colours, row by row."""
    rows = [bytes(255 * (colour == "231") for colour in row for _ in range(4)) for row in modules]
    header = f"P5 {len(rows[0])} {len(rows) * 4} 255\n".encode()
    picture.write_bytes(header + b"".join(row * 4 for row in rows))
    command = ["zbarimg", "--quiet", "--raw", "--nodbus", picture]
    return subprocess.check_output(command, text=True).strip()


@pytest.mark.parametrize("window", [(24, 80), (60, 60)])
def test_a_small_windows_qr_code_scans_and_the_code_comes_last(
    example: Example, tmp_path: Path, window: tuple[int, int]
) -> None:
    terminal = Terminal(example, window=window)
    terminal.read_until("--- code")
    output = terminal.read_until("Expires in")
    assert re.search(r"/connect\s+and enter this code\s+\w{5}\s+\($", output)

    lines = [re.findall(r"48;5;(\d+);38;5;(\d+)m▄", line) for line in output.splitlines()]
    modules = [[pair[half] for pair in line] for line in filter(None, lines) for half in (0, 1)]
    assert f"Open in browser: {scan(modules, tmp_path / 'qr.pgm')}\r\n" in output


def test_a_large_windows_qr_code_uses_no_glyph_that_could_leave_a_hairline(
    example: Example, tmp_path: Path
) -> None:
    terminal = Terminal(example, window=(45, 80))
    terminal.read_until("--- code")
    output = terminal.read_until("Expires in")
    assert output.isascii()

    lines = [re.findall(r"48;5;(\d+)m  ", line) for line in output.splitlines()]
    modules = list(filter(None, lines))
    assert f"Open in browser: {scan(modules, tmp_path / 'qr.pgm')}\r\n" in output


def test_only_one_number_presses_and_only_on_its_own_page(example: Example) -> None:
    terminal = Terminal(example, MODIO_API_KEY="key")
    terminal.read_until("[2] Decline")
    for line in ["no, 1 moment\n", "1 2\n", "11\n", "\n"]:
        terminal.type(line)
        assert "---" not in terminal.read_until("[2] Decline")
    terminal.type(" 1 \n")
    terminal.read_until("?code=")
    page = terminal.read_until("[1] Cancel")
    terminal.type("0A1B2\n")
    terminal.read_until("0A1B2")
    terminal.type("2")
    # A tick of the countdown moves the cursor up one line, and then restores it.
    terminal.read_until("\x1b7\x1b[A")
    terminal.read_until("\x1b8")
    fetch("http://" + re.search(r"\S+/connect", page)[0], b"code=" + page[:5].encode())
    terminal.read_until("[2] Sign out")
    terminal.type("\n")
    assert "---" not in terminal.read_until("[2] Sign out")
    terminal.type("1\n")
    assert terminal.process.wait() == 0


def test_no_typed_ahead_key_or_stray_enter_agrees_on_the_screen(example: Example) -> None:
    terminal = Terminal(example, "--play", "approve:0", MODIO_API_KEY="key")
    for button, number in [("[1] Agree", "1"), ("[2] Sign out", "2")]:
        terminal.read_until(button)
        terminal.type(f"{number}\n")
    terminal.read_until("[1] Sign in")
    # The first line presses Sign in. The rest is typed ahead, and its last line is unfinished.
    terminal.type("1\n1\n1\n1")
    terminal.read_until("[2] Decline")
    for _ in range(2):
        terminal.type("\n")
        assert "---" not in terminal.read_until("[2] Decline")
    terminal.type("2\n")
    assert terminal.process.wait(60) == 1


@pytest.mark.parametrize("name", ["EXAMPLE_LOGIN", "EXAMPLE_STORED_TOKEN"])
@pytest.mark.parametrize("typed_ahead", [b"y\n", b"y"])
def test_no_typed_ahead_key_agrees_in_the_terms_dialog(
    example: Example, name: str, typed_ahead: bytes
) -> None:
    keyboard, terminal = pty.openpty()
    os.write(keyboard, typed_ahead)
    process = example(name, "--play", "approve:0", terminal=terminal, MODIO_API_KEY="key")
    output = b""
    while b"[n] Decline" not in output:
        output += os.read(keyboard, 65536)
    os.write(keyboard, b"\n")
    assert process.wait(60) == 1


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("3 --tset", 2),
        ("3 hunter2", 2),
        ("3 --apikey=hunter2", 2),
        ("3 --api-key --test", 2),
        ("3 --local-player", 2),
        ("3 --local-players=ann", 2),
        ("hunter2", 2),
        ("3 --help", 0),
    ],
)
def test_anything_unknown_shows_the_usage_and_never_the_api_key(
    arguments: str, status: int, tmp_path: Path
) -> None:
    command = [os.environ["EXAMPLE_SCREEN"], *arguments.split()]
    offline = {"cwd": tmp_path, "env": {"HTTPS_PROXY": "127.0.0.1:1"}}
    ended = subprocess.run(command, capture_output=True, text=True, check=False, **offline)
    output = ended.stdout + ended.stderr
    assert (ended.returncode, output[:6], "hunter2" in output) == (status, "usage:", False)


def test_a_piped_screen_has_no_escape_codes_and_git_takes_no_token(
    example: Example, tmp_path: Path
) -> None:
    output = example("EXAMPLE_SCREEN", "--play", "approve:1500").communicate("")[0]
    assert "Expires in" in output and "\x1b" not in output
    assert list(tmp_path.glob("modio-store/*.token"))
    subprocess.run("git init -q && git add -A", shell=True, cwd=tmp_path, check=True)
    staged = subprocess.check_output(["git", "ls-files"], cwd=tmp_path, text=True)
    assert staged == "simulator-ca.pem\n"


def test_each_local_player_has_their_own_login_on_the_screen(
    example: Example, tmp_path: Path
) -> None:
    first = example("EXAMPLE_SCREEN", "--play", "approve:1000")

    def run(*arguments: str) -> str:
        """Runs the screen again with the same simulator and token store, and returns its output."""
        command = [*first.args, *arguments]
        return subprocess.run(
            command,
            cwd=tmp_path,
            env={},
            input="",
            capture_output=True,
            encoding="utf-8",
            check=False,
        ).stdout

    assert "--- code" in first.communicate("")[0]
    for option in [["--local-player", "ann"], ["--local-player=bob"]]:
        assert "--- code" in run(*option)
    for option in [[], ["--local-player=ann"], ["--local-player", "bob"]]:
        output = run(*option)
        assert "--- signed_in" in output and "--- code" not in output
    assert len(list(tmp_path.glob("modio-store/*.token"))) == 3
    assert re.search("Log: .*local_player", run("--local-player", "a" * 101))


def test_the_page_takes_the_code_in_any_case_and_only_once(example: Example) -> None:
    login = example("EXAMPLE_LOGIN")
    url = next(line for line in login.stdout if "scan this" in line).split()[-1]
    page, code = url.split("?code=")
    assert f'value="{code}"' in fetch(url)
    assert 'value="&quot;&gt;&lt;b&gt;"' in fetch(page + "?code=%22%3E%3Cb%3E")

    form = f"code=+{code.lower()}+".encode()
    assert "Signed in" in fetch(page, form)
    assert "Hello, Simulated Pläyer." in login.stdout.read()
    with pytest.raises(urllib.error.HTTPError, match="404"):
        fetch(page, form)


@pytest.mark.parametrize(("answer", "agrees"), [(" Yes\r\n", True), ("n\n", False), ("", False)])
def test_the_person_is_asked_before_any_code(example: Example, answer: str, agrees: bool) -> None:
    login = example("EXAMPLE_LOGIN", "--play", "approve:500", MODIO_API_KEY="key")
    url = next(line for line in login.stdout if "Simulated terms:" in line).split()[-1]
    assert "simulated" in fetch(url)
    with pytest.raises(urllib.error.HTTPError, match="401"):
        fetch(url.replace("/terms", "/v1/authenticate/terms"))
    output = login.communicate(answer)[0]
    assert ("Enter the code" in output, login.returncode == 0) == (agrees, agrees)


def test_a_wrong_game_is_refused_in_the_players_language(example: Example) -> None:
    login = example("EXAMPLE_LOGIN", "--game-id", "4", LANG="de_DE.UTF-8")
    assert "Failed (refused). mod.io hat die" in login.stdout.read() and login.wait() == 1


def test_the_screen_speaks_the_players_language_and_exits_when_its_input_ends(
    example: Example,
) -> None:
    screen = example("EXAMPLE_SCREEN", "--play", "approve:0", LANG="de_DE.UTF-8")
    output = screen.communicate("")[0]
    assert "Angemeldet als Simulated Pläyer\n[1] Weiter  [2] Abmelden" in output
    assert screen.returncode == 0


def test_the_screen_logs_a_refusal_without_the_api_key(example: Example) -> None:
    screen = example("EXAMPLE_SCREEN", "--api-fault", "bad-key", MODIO_API_KEY="hunter2")
    output = screen.communicate("")[0]
    assert "Log: mod.io refused" in output and "hunter2" not in output and screen.returncode == 1


def test_a_stored_token_survives_a_restart_but_not_a_sign_out(
    example: Example, tmp_path: Path
) -> None:
    output = example("EXAMPLE_STORED_TOKEN", "--play", "approve:500").stdout.read()
    code, hello = "  Enter the code", "  Signed in as Simulated Pläyer"
    nobody = "  Nobody is signed in"
    assert re.sub("(?<=the code).*", "", output).splitlines() == [
        *["First launch", nobody],
        *["Sign in", code, hello],
        *["Restart", hello],
        *["Sign out", "Next launch", nobody],
    ]
    assert [file.name for file in (tmp_path / "modio-store").iterdir()] == [".gitignore"]
