# Lets plain `snakemake` work at the root. The workflow itself is workflow/Snakefile.


include: "workflow/Snakefile"


# An included file's default target does not count, so this file names its own.
rule default:
    default_target: True
    input:
        rules.all.input,
