from retroplot.cli import main

main(prog_name="retroplot")
