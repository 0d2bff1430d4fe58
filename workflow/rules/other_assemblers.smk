# Each rule here is an assembler that a project can name. docs/assemblers.md shows how to add one.


rule flye:
    input:
        reads_of,
    output:
        assembled=assembled_by("flye"),
    log:
        assembler_log("flye"),
    retries: MAX_TRIES
    conda:
        "../../envs/flye.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(12000, 4), minutes=(30, 0.1)),
    params:
        programs=["flye --version"],
        mode=by_platform(
            {
                "exact": "--pacbio-hifi",
                "pacbio-hifi": "--pacbio-hifi",
                "pacbio-clr": "--pacbio-raw",
                "nanopore-hq": "--nano-hq",
                "nanopore": "--nano-raw",
            }
        ),
        overlap=flye_overlap,
        options=options_of("flye"),
    shell:
        contained(r"""
            flye {params.mode} $reads --threads {threads} --out-dir flye \
                {params.overlap} {params.options:q}
            mv flye/assembly.fasta keep/
            mv flye/assembly_graph.gfa keep/graph.gfa
            """)


rule hifiasm:
    input:
        reads_of,
    output:
        assembled=assembled_by("hifiasm"),
    log:
        assembler_log("hifiasm"),
    retries: MAX_TRIES
    conda:
        "../../envs/hifiasm.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(4000, 4), minutes=(30, 0.05)),
    params:
        programs=["hifiasm --version"],
        mode=by_platform({"exact": "", "pacbio-hifi": "", "nanopore-hq": "--ont"}),
        haploid=lambda wildcards: int(is_haploid_to_hifiasm(wildcards)),
        options=options_of("hifiasm"),
    shell:
        contained(r"""
            # Its Bloom filter takes 16 GB, which pays only on large genomes. Those are mostly
            # diploid, while in a haploid one purging can only remove true copies of a repeat.
            large=$(($(wc -c <$reads) > 2000000000))
            purging=
            ((large || !{params.haploid})) || purging=-l0
            hifiasm -t {threads} -f $((large ? 37 : 0)) $purging {params.mode} {params.options:q} \
                -o hifiasm $reads
            # The name depends on the options: by default, with --primary, with Hi-C, and for a trio.
            for graph in hifiasm.{{bp.,,hic.,dip.hap1.}}p_ctg.gfa; do
                [ ! -f $graph ] || break
            done
            gfa_to_fasta <$graph >keep/assembly.fasta
            mv $graph keep/graph.gfa
            """)


rule miniasm:
    input:
        reads_of,
    output:
        assembled=assembled_by("miniasm"),
    log:
        assembler_log("miniasm"),
    retries: MAX_TRIES
    conda:
        "../../envs/miniasm.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(2000, 12), minutes=(30, 0.1)),
    params:
        programs=["minimap2 --version", "miniasm -V", "racon --version"],
        mode=by_platform(
            {
                "exact": "pb",
                "pacbio-hifi": "pb",
                "pacbio-clr": "pb",
                "nanopore-hq": "ont",
                "nanopore": "ont",
            }
        ),
        options=options_of("miniasm"),
    shell:
        contained(r"""
            minimap2 -x ava-{params.mode} -t {threads} $reads $reads >overlaps.paf
            miniasm {params.options:q} -f $reads overlaps.paf >keep/graph.gfa
            gfa_to_fasta <keep/graph.gfa >layout.fasta
            [ -s layout.fasta ] || exit 0
            minimap2 -x map-{params.mode} -t {threads} layout.fasta $reads >placed.paf
            racon -t {threads} --include-unpolished $reads placed.paf layout.fasta >keep/assembly.fasta
            """)


rule wtdbg2:
    input:
        reads_of,
    output:
        assembled=assembled_by("wtdbg2"),
    log:
        assembler_log("wtdbg2"),
    retries: MAX_TRIES
    conda:
        "../../envs/wtdbg2.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(3000, 3), minutes=(20, 0.02)),
    params:
        programs=["wtdbg2 -V", "wtpoa-cns -V"],
        mode=by_platform(
            {
                "exact": "ccs",
                "pacbio-hifi": "ccs",
                "pacbio-clr": "rs",
                "nanopore-hq": "ont",
                "nanopore": "ont",
            }
        ),
        options=options_of("wtdbg2"),
    shell:
        contained(r"""
            wtdbg2 -x {params.mode} -t {threads} -i $reads -o wtdbg2 {params.options:q}
            wtpoa-cns -t {threads} -i wtdbg2.ctg.lay.gz -o keep/assembly.fasta
            """)


rule spades:
    input:
        reads_of,
    output:
        assembled=assembled_by("spades"),
    log:
        assembler_log("spades"),
    retries: MAX_TRIES
    conda:
        "../../envs/spades.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(4000, 4), minutes=(30, 0.1)),
    params:
        programs=["spades.py --version"],
        mode=by_orientation(
            inward="--pe-12 {number} {reads}",
            outward="--mp-12 {number} {reads}",
            only_outward="--hqmp-12 {number} {reads} --hqmp-or {number} rf",
        ),
        options=options_of("spades"),
    shell:
        contained(r"""
            spades.py {params.mode} --only-assembler --threads {threads} -o spades {params.options:q}
            mv spades/scaffolds.fasta keep/assembly.fasta
            mv spades/contigs.fasta keep/
            mv spades/assembly_graph_with_scaffolds.gfa keep/graph.gfa
            """)


rule abyss:
    input:
        reads_of,
    output:
        assembled=assembled_by("abyss"),
    log:
        assembler_log("abyss"),
    retries: MAX_TRIES
    conda:
        "../../envs/abyss.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(3000, 1), minutes=(30, 0.1)),
    params:
        programs=["abyss-pe version"],
        mode=by_orientation(
            inward="lib+=pe{number} pe{number}={reads}",
            outward="mp+=mp{number} mp{number}={reads}",
            only_outward="lib+=mp{number} mp{number}={reads}",
        ),
        options=options_of("abyss"),
    shell:
        contained(r"""
            # ABySS has no default for k, or for the size of its Bloom filter.
            k=$(gzip -cd $reads | awk 'NR % 4 == 2 && NR < 40000 {{ sum += length; n++ }}
                END {{ k = int(0.6 * sum / n); print (k > 96 ? 96 : k) }}')
            megabytes=$((100 + $(cat reads_* | wc -c) / 1000000))
            # With outward pairs, 2.3.5 passes the range 15-20 where one number must go.
            abyss-pe name=abyss k=$k B=$megabytes'M' SCAFFOLD_DE_N=15 j={threads} \
                {params.mode} {params.options:q}
            cp abyss-scaffolds.fa keep/assembly.fasta
            cp abyss-contigs.fa keep/contigs.fasta
            """)


rule velvet:
    input:
        reads_of,
    output:
        assembled=assembled_by("velvet"),
    log:
        assembler_log("velvet"),
    retries: MAX_TRIES
    conda:
        "../../envs/velvet.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(4000, 6), minutes=(30, 0.1)),
    params:
        programs=["velveth", "velvetg"],
        mode=each_library(),
        options=options_of("velvet"),
    shell:
        contained(r"""
            export OMP_NUM_THREADS={threads}
            files= inserts= kind=  # it has two kinds of pairs, so later libraries share the second
            for library in {params.mode}; do
                inward_mates $library
                files+=" -shortPaired$kind $first $second"
                inserts+=${{insert:+ -ins_length$kind $insert}}
                kind=2
            done
            velveth velvet 31 -fastq -separate $files
            velvetg velvet -exp_cov auto -cov_cutoff auto -min_contig_lgth 200 $inserts {params.options:q}
            mv velvet/contigs.fa keep/assembly.fasta
            """)


rule soapdenovo2:
    input:
        reads_of,
    output:
        assembled=assembled_by("soapdenovo2"),
    log:
        assembler_log("soapdenovo2"),
    retries: MAX_TRIES
    conda:
        "../../envs/soapdenovo2.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(4000, 6), minutes=(30, 0.1)),
    params:
        programs=["SOAPdenovo-127mer"],
        mode=each_library(),
        options=options_of("soapdenovo2"),
    shell:
        contained(r"""
            rank=0
            for library in {params.mode}; do
                inward_mates $library
                printf '[LIB]\navg_ins=%s\nrank=%s\nq1=%s\nq2=%s\n' ${{insert:-500}} $((++rank)) $first $second
            done >libraries
            longest() {{ awk 'length > most {{ most = length }} END {{ print most }}' "$@"; }}
            {{ echo max_rd_len=$(longest reads_*.fq) && cat libraries; }} >config
            k=$(($(longest reads_1_?.fq) < 150 ? 31 : 63))
            SOAPdenovo-127mer all -s config -K $k -p {threads} -o soap {params.options:q}
            mv soap.scafSeq keep/assembly.fasta
            mv soap.contig keep/contigs.fasta
            """)


rule sga:
    input:
        reads_of,
    output:
        assembled=assembled_by("sga"),
    log:
        assembler_log("sga"),
    retries: MAX_TRIES
    conda:
        "../../envs/sga.yaml"
    threads: threads_for(most=16, megabytes_each=2)
    resources:
        **assembler_needs(mem_mb=(3000, 2), minutes=(30, 0.1)),
    params:
        programs=[
            "sga --version",
            "sga-bam2de.pl --help",
            "abyss-fixmate --version",
            "bwa",
            "samtools --version",
        ],
        mode=each_library(),
        options=options_of("sga"),
    shell:
        contained(r"""
            # Contigs come from the first library, by the steps of SGA's example for C. elegans.
            sga preprocess --pe-mode 2 -o reads.fq $reads
            sga index -a ropebwt -t {threads} --no-reverse reads.fq
            sga correct -k 41 --discard --learn -t {threads} -o corrected.fq reads.fq
            sga index -a ropebwt -t {threads} corrected.fq
            sga filter -x 2 -t {threads} corrected.fq
            sga fm-merge -m 55 -t {threads} -o merged.fa corrected.filter.pass.fa
            sga index -d 1000000 -t {threads} merged.fa
            sga rmdup -t {threads} merged.fa
            sga overlap -m 55 -t {threads} merged.rmdup.fa
            sga assemble -m 75 -g 0 -r 10 -o sga {params.options:q} merged.rmdup.asqg.gz
            bwa index sga-contigs.fa
            links=
            for library in {params.mode}; do
                inward_mates $library
                bwa mem -SP -t {threads} sga-contigs.fa $first $second | samtools view -b -F 0x900 -o $first.bam
                sga-bam2de.pl -n 5 -m 200 --prefix $first $first.bam
                links+=" --pe $first.de"
            done
            samtools view -h -F 4 reads_1_1.fq.bam | a_statistics 200 >astat
            sga scaffold -m 200 $links -a astat -o scaffolds sga-contigs.fa
            sga scaffold2fasta -m 200 -a sga-graph.asqg.gz -d 1 --use-overlap --write-unplaced \
                -o keep/assembly.fasta scaffolds
            mv sga-contigs.fa keep/contigs.fasta
            """)
