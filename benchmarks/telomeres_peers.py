"""How the other assemblers are run on a short and a long inward library, with one thread.

Each leaves its scaffolds in assembly.fasta. The settings are those of Bresler 2014, appendix A.3.
"""

from telomeres_data import Recipe

SHORT, LONG = "short_1.fq short_2.fq", "long_1.fq long_2.fq"


def spades(short: Recipe, long: Recipe) -> str:
    """--isolate leaves out read correction, which would take most of the time."""
    return (
        "spades.py --isolate -t 1 --pe1-1 short_1.fq --pe1-2 short_2.fq"
        " --mp1-1 long_1.fq --mp1-2 long_2.fq --mp1-fr -o out"
        " && cp out/scaffolds.fasta assembly.fasta"
    )


def abyss(short: Recipe, long: Recipe) -> str:
    k = 64 if short.read_length > 64 else 31
    return (
        f"abyss-pe k={k} n=10 j=1 B=200M name=out lib='near far' near='{SHORT}' far='{LONG}'"
        " && cp out-scaffolds.fa assembly.fasta"
    )


def velvet(short: Recipe, long: Recipe) -> str:
    kind, option = ("longPaired", "_long") if long.is_sanger else ("shortPaired2", "2")
    depth = sum(r.coverage * (r.read_length - 30) / r.read_length for r in (short, long))
    return (
        f"OMP_NUM_THREADS=1 velveth out 31 -fastq -separate -shortPaired {SHORT} -{kind} {LONG}"
        f" && OMP_NUM_THREADS=1 velvetg out -exp_cov auto -cov_cutoff {depth / 3:.0f}"
        f" -ins_length {short.insert_size} -ins_length_sd {short.insert_sd}"
        f" -ins_length{option} {long.insert_size} -ins_length{option}_sd {long.insert_sd}"
        " -min_contig_lgth 200 && cp out/contigs.fa assembly.fasta"
    )


def soapdenovo2(short: Recipe, long: Recipe) -> str:
    program, k = ("127mer", 77) if short.read_length > 77 else ("63mer", 31)
    lines = [f"max_rd_len={2 * long.read_length if long.is_sanger else long.read_length}"]
    for rank, (name, recipe) in enumerate((("short", short), ("long", long)), 1):
        lines += ["[LIB]", f"avg_ins={recipe.insert_size}", "reverse_seq=0", f"rank={rank}"]
        lines += [f"asm_flags={2 if recipe.is_sanger else 3}", f"q1={name}_1.fq", f"q2={name}_2.fq"]
    return (
        f"printf '%s\\n' '{chr(10).join(lines)}' > config"
        f" && soapdenovo2-{program} all -s config -K {k} -p 1 -o out"
        " && cp out.scafSeq assembly.fasta"
    )


def sga(short: Recipe, long: Recipe) -> str | None:
    """Contigs from the short library as in SGA's C. elegans example, then scaffolds from both."""
    if short.read_length < 100:
        return None
    steps = [
        f"sga preprocess --pe-mode 1 -o reads.fq {SHORT}",
        "sga index -a ropebwt --no-reverse reads.fq",
        "sga correct -k 41 --discard --learn -o corrected.fq reads.fq",
        "sga index -a ropebwt corrected.fq",
        "sga filter -x 2 corrected.fq",
        "sga fm-merge -m 55 -o merged.fa corrected.filter.pass.fa",
        "sga index -d 1000000 merged.fa",
        "sga rmdup merged.fa",
        "sga overlap -m 55 merged.rmdup.fa",
        "sga assemble -m 75 -g 0 -r 10 -o out merged.rmdup.asqg.gz",
        "bwa index out-contigs.fa",
    ]
    for name, files in (("short", SHORT), ("long", LONG)):
        steps += [
            f"bwa mem -SP out-contigs.fa {files} | samtools view -b -F 0x900 -o {name}.bam",
            f"sga-bam2de -n 5 -m 200 --prefix {name} {name}.bam",
        ]
    steps += [
        "samtools sort -o sorted.bam short.bam",
        "sga-astat -m 200 sorted.bam > astat",
        "sga scaffold -m 200 --pe short.de --mate-pair long.de -a astat -o scaf out-contigs.fa",
        "sga scaffold2fasta -m 200 -a out-graph.asqg.gz -d 1 --use-overlap --write-unplaced"
        " -o assembly.fasta scaf",
    ]
    return " && ".join(steps)


# Each peer's command, and the program that shows it to be installed.
PEERS = {
    "SPAdes": (spades, "spades.py"),
    "ABySS": (abyss, "abyss-pe"),
    "Velvet": (velvet, "velveth"),
    "SOAPdenovo2": (soapdenovo2, "soapdenovo2-63mer"),
    "SGA": (sga, "sga"),
}
