"""The examples and the simulator program, as a person meets them."""

import os
import re
import subprocess
import urllib.error
import urllib.request

import pytest

HALVES = {" ": (255, 255), "▀": (0, 255), "▄": (255, 0), "█": (0, 0)}


@pytest.fixture
def example(tmp_path):
    """Starts the simulator with some options, then an example against it."""
    processes = []

    def spawn(*command, **env):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=env, **pipes))
        return processes[-1]

    def start(name, *options, **env):
        simulator = spawn(os.environ["SIMULATOR"], *options)
        urls = [simulator.stdout.readline().split()[1] for _ in range(2)]
        return spawn(os.environ[name], "3", *urls, "simulator-ca.pem", **env)

    yield start
    for process in processes:
        process.kill()
        process.wait()


def fetch(url, form=None):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, form) as reply:
        return reply.read().decode()


def test_the_terminals_qr_code_scans(example, tmp_path):
    login = example("EXAMPLE_LOGIN", "--play", "approve:1000")
    output = login.stdout.read()
    assert login.wait() == 0 and output.endswith("Signed in. Token: simulate...\n")

    lines = re.findall("231m(.*)\x1b", output)
    rows = [
        bytes(HALVES[c][half] for c in line for _ in range(4)) for line in lines for half in (0, 1)
    ]
    picture = tmp_path / "qr.pgm"
    header = f"P5 {len(rows[0])} {len(rows) * 4} 255\n".encode()
    picture.write_bytes(header + b"".join(row * 4 for row in rows))
    scanned = subprocess.check_output(
        ["zbarimg", "--quiet", "--raw", "--nodbus", picture], text=True
    )
    assert f"scan this for {scanned}" in output


def test_the_page_takes_the_code_in_any_case_and_only_once(example):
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
def test_the_person_is_asked_before_any_code(example, answer, agrees):
    login = example("EXAMPLE_LOGIN", "--play", "approve:500", MODIO_API_KEY="key")
    url = next(line for line in login.stdout if "Simulated terms:" in line).split()[-1]
    assert "simulated" in fetch(url)
    with pytest.raises(urllib.error.HTTPError, match="401"):
        fetch(url.replace("/terms", "/v1/authenticate/terms"))
    output = login.communicate(answer)[0]
    assert ("Enter the code" in output, login.returncode == 0) == (agrees, agrees)


def test_a_wrong_game_is_refused_in_the_players_language(example):
    login = example("EXAMPLE_LOGIN", "--game-id", "4", LANG="de_DE.UTF-8")
    assert "Failed (refused). mod.io hat die" in login.stdout.read() and login.wait() == 1


def test_the_screen_speaks_the_players_language_and_ends_with_nobody_there(example):
    screen = example("EXAMPLE_SCREEN", "--play", "approve:0", LANG="de_DE.UTF-8")
    output = screen.communicate("")[0]
    assert "Angemeldet als Simulated Pläyer\n[1] Weiter  [2] Abmelden" in output
    assert screen.returncode == 0


def test_the_screen_logs_a_refusal_without_the_key(example):
    screen = example("EXAMPLE_SCREEN", "--api-fault", "bad-key", MODIO_API_KEY="hunter2")
    output = screen.communicate("")[0]
    assert "Log: mod.io refused" in output and "hunter2" not in output and screen.returncode == 1


def test_the_life_of_a_token(example, tmp_path):
    output = example("EXAMPLE_SAVED_TOKEN", "--play", "approve:500").stdout.read()
    code, hello = "  Enter the code", "  Signed in as Simulated Pläyer"
    nobody = "  Nobody is signed in"
    assert re.sub("(?<=the code).*", "", output).splitlines() == [
        *["First launch", nobody],
        *["Sign in", code, hello],
        *["Restart", hello],
        *["Sign out", "Next launch", nobody],
    ]
    assert not any((tmp_path / "modio-store").iterdir())
