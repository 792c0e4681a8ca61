"""Lists, help and completion, as people type them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from seaway.cli.app import application


@pytest.fixture
def study_of(cli, monkeypatch):
    """The study that a line of the shell stands for, and what it printed on the way."""
    made = []
    monkeypatch.setattr("seaway.study.launch.run_study", lambda study, **_: sys.exit(made.append(study)))
    for name in ("a.txt", "b.txt", "buoy/1.txt", "buoy/2.txt", "50"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()

    def study(line):
        result = cli(*line.split())
        assert made, result.err
        return made.pop() | ({"printed": result.err} if result.err else {})

    return study


@pytest.mark.parametrize(
    ("typed", "spelled"),
    [
        *(
            (f"contour {typed}", "contour a.txt --return-period 1 --return-period 20 --return-period 0.5")
            for typed in (
                "a.txt --return-period 1 20 0.5",
                "a.txt --return-period 1,20,0.5",
                "a.txt --return-period 1, 20, 0.5",
                "a.txt --return_periods=1 20 --return-period 0.5",
                "--return-period 1 20 0.5 a.txt",
            )
        ),
        ("contour a.txt --method iform isorm", "contour a.txt --method iform --method isorm"),
        ("contour --method iform,isorm a.txt", "contour a.txt --method iform --method isorm"),
        ("contour a.txt --column hs=H tz=T", "contour a.txt --column hs=H --column tz=T"),
        ("contour a.txt --column hs=H,tz=T", "contour a.txt --column hs=H --column tz=T"),
        ("contour a.txt --drop-where A=3 4 B=9", "contour a.txt --drop-where A=3,4 --drop-where B=9"),
        ("contour --location 60.5 -3 a.txt", "contour a.txt --location 60.5,-3"),
        ("contour a.txt --missing -99 -9.9", "contour a.txt --missing -99 --missing -9.9"),
        ("contour a.txt --missing -99,-9", "contour a.txt --missing -99 --missing -9"),
        ("contour a.txt --during 2001 2005-03/2009", "contour a.txt --during 2001 --during 2005-03/2009"),
        ("contour a.txt --exclude 2001,2005/", "contour a.txt --exclude 2001 --exclude 2005/"),
        ("contour a.txt --set title=x seed=2", "contour a.txt --set title=x --set seed=2"),
        ("copulas a.txt --variables hs tz", "copulas a.txt --variables hs,tz"),
        ("fatigue --channel Fx My a.txt", "fatigue a.txt --channel Fx --channel My"),
        ("statistics a.txt --scatter hs,tp hs,tz", "statistics a.txt --scatter hs,tp --scatter hs,tz"),
        ("basis a.txt --measured b.txt,buoy/1.txt", "basis a.txt --measured b.txt --measured buoy/1.txt"),
        ("contour --return-period 20 50", "contour 50 --return-period 20"),  # A file of that name exists.
    ],
)
def test_a_list_takes_blanks_and_commas(study_of, typed, spelled):
    assert study_of(typed) == study_of(spelled)


def test_the_values_arrive_and_the_files_stay_files(study_of):
    study = study_of("contour a.txt --return-period 1 20 b.txt --column hs=H,x")
    assert study["contours"]["return_periods"] == [1, 20]
    assert study["data"] == {"path": ["a.txt", "b.txt"], "columns": {"hs": "H,x"}}


def test_every_list_of_numbers_of_every_command_takes_blanks(cli):
    tried = 0
    for name, command in typer.main.get_command(application()).commands.items():
        for option in command.params:
            if option.multiple and option.metavar in ("N", "NUMBER"):
                files = ["x.txt"] if name == "fatigue" else ["x.txt", "y.txt"]
                context = command.make_context(name, [option.opts[0], "1", "2,3", *files])
                assert list(context.params[option.name]) == ["1", "2", "3"]
                tried += 1
    assert tried > 20


def test_what_is_ambiguous_says_how(study_of, refused):
    study = study_of("contour a.txt --missing 99,9")
    assert study["data"]["missing"] == ["99,9"] and "--missing 99 9" in study["printed"]
    study = study_of("contour a.txt --holdout buoy/1.txt buoy/2.txt")
    assert "'buoy/2.txt' was read as a part of the record" in study["printed"]
    for line in ("a.txt --measured buoy/1.txt buoy/2.txt", "--measured buoy/1.txt buoy/2.txt a.txt"):
        assert "quotation marks" in refused("basis", *line.split())
    assert study_of("basis --measured a.txt b.txt")["data"]["path"] == ["b.txt"]


def test_channels_that_are_joined_by_commas_say_how(refused):
    Path("load.csv").write_text("time,Fx,My\n0,1,2\n1,3,1\n2,0,4\n", encoding="utf-8")
    assert "not joined by commas" in refused("fatigue", "load.csv", "--channel", "Fx,My")


@pytest.mark.parametrize("words", [["help", "contour"], ["contour", "/?"], ["contour", "-h"]])
def test_help_is_given_however_it_is_asked_for(cli, words):
    assert cli(*words).out == cli("contour", "--help").out
    assert "Commands:" in cli("help").out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["contours", "a.txt"], "Did you mean 'contour'"),
        (["a.txt"], "seaway inspect a.txt"),
        (["contour", "a.txt", "\u2013json"], "typographic dash"),
        (["--completion", "csh"], "bash, fish, powershell, zsh"),
    ],
)
def test_a_slip_gets_one_message(refused, words, message):
    Path("a.txt").touch()
    assert message in refused(*words)


# Each shell loads the script that seaway prints, and then completes the line in $LINE as its Tab key would.
SHELLS = {
    "bash": [
        *("bash", "--norc", "-c"),
        'source ./script; read -ra COMP_WORDS <<<"$LINE"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); '
        '$(complete -p seaway | sed "s/.*-F //"); printf "%s\\n" "${COMPREPLY[@]}"',
    ],
    "zsh": [
        *("zsh", "-f", "-c"),
        'compdef() { tab=$1 }; _arguments() { print -l -- "$@" }; source ./script; '
        "words=(${=LINE}); CURRENT=$#words; $tab",
    ],
    "fish": ["fish", "--no-config", "-c", "source script; complete --do-complete $LINE"],
    "powershell": [
        *("pwsh", "-NoProfile", "-Command"),
        "Get-Content -Raw script | Invoke-Expression; $null = TabExpansion2 'seaway run x' 12; "
        "if ($env:_SEAWAY_COMPLETE) { exit 1 }; "  # Having nothing to offer must leave nothing behind.
        "(TabExpansion2 $env:LINE $env:LINE.Length).CompletionMatches.CompletionText",
    ],
}


@pytest.mark.parametrize("shell", SHELLS)
def test_a_real_shell_completes_the_value_of_a_flag(cli, shell):
    if shutil.which(SHELLS[shell][0]) is None:
        pytest.skip(f"needs {SHELLS[shell][0]} on PATH")
    Path("script").write_text(cli("--completion", shell).out, encoding="utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "LINE": "seaway contour a.txt --method is"}
    environment |= {"POWERSHELL_TELEMETRY_OPTOUT": "1", "POWERSHELL_UPDATECHECK": "Off"}
    done = subprocess.run(SHELLS[shell], env=environment, capture_output=True, encoding="utf-8", check=True)
    assert "isorm" in done.stdout and "iform" not in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("seaway ba", ["backtest", "basis"]),
        ("seaway contour --return-", ["--return-period", "--return-periods"]),
    ],
)
def test_commands_and_flags_are_completed(cli, monkeypatch, line, offered):
    monkeypatch.setenv("_SEAWAY_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", line)
    monkeypatch.setenv("COMP_CWORD", str(len(line.split()) - 1))
    assert sorted(cli().out.split()) == offered
