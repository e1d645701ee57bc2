from pathlib import Path

import click

from hullcollapse.commands import options


@click.command()
@click.argument("file", type=options.PATH, required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="Port on which to serve the editor. Default: any free port.",
)
@click.option(
    "--no-browser", is_flag=True, help="Print the editor's address without opening a browser."
)
@options.plugin
def edit(file: Path | None, port: int, no_browser: bool, plugin: tuple[Path, ...]) -> None:
    """Edit a section in the browser, with live results.

    If FILE is omitted or does not exist yet, the editor offers the examples and an empty section.
    Press Ctrl+C to stop the editor. Unsaved work is kept for the next time.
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
            say("No browser could be started. Open the address in your browser.", sys.stderr)

    Job(plugin=plugin)
    server = Server(Editor(file), port)
    say(
        f"The editor is at {server.guard.address}\n"
        "Do not share this address. Press Ctrl+C to stop the editor."
    )
    sys.stdout.flush()
    if not no_browser:
        # Some browsers return only when they are closed.
        threading.Thread(target=browse, daemon=True).start()
    server.run()
