from pathlib import Path

import click

from hullcollapse.commands import options


@click.command()
@click.argument("file", type=options.PATH, required=False)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="Else any free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.plugin
def edit(file: Path | None, port: int, no_browser: bool, plugin: tuple[Path, ...]) -> None:
    """Build a section in the browser, and see its strength as you type.

    With no FILE, or a new one, it offers the examples and an empty section. It runs until Ctrl+C;
    unsaved work is kept for the next time.
    """
    import sys
    import threading
    import webbrowser

    from hullcollapse.commands.job import Job
    from hullcollapse.editor.editor import Editor
    from hullcollapse.editor.server.serving import Server
    from hullcollapse.report.terminal.text import say

    def browse() -> None:
        if not webbrowser.open(server.guard.ticket):
            say("No browser could be started; open the address in yours.", sys.stderr)

    Job(plugin=plugin)
    server = Server(Editor(file), port)
    say(f"The editor is at {server.guard.address}\nKeep that address to yourself. Ctrl+C ends it.")
    sys.stdout.flush()
    if not no_browser:
        # Some browsers return only when they are closed.
        threading.Thread(target=browse, daemon=True).start()
    server.run()
