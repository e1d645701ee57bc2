from hullcollapse.cli import main

main(prog_name="hullcollapse")
