# config/README.md explains each key. Paths are relative to the project's folder.
format: 1
# title: The heading of the report

sheets:
  samples: config/samples.tsv
  reads: config/reads.tsv
  pairs: config/pairs.tsv
  assemblies: config/assemblies.tsv
  progeny: config/progeny.tsv

seed: 1

# A sample may name one of these as its `reference`.
# genomes:
#   toy: { length: 100000, triple: 3000 }

# A sample names these in its `simulate` column. Each combination of the lists is one read set.
simulations:
  sweep:
    read_length: [2500, 5000]
    coverage: [25]
    error_rate: [0]
    replicate: [1]
  noisy: { read_length: [3000], coverage: [40], error_rate: [0.01] }

# Or some of these, which together are its libraries of pairs.
pair_simulations:
  short: { read_length: 150, coverage: 60, insert_size: 450 }
  long: { read_length: 101, coverage: 30, insert_size: 5000, orientation: outward }

# And one of these in its `cross` column, for a faulty draft and the progeny that repair it.
crosses:
  spores:
    progeny: 24
    coverage: 2
    misjoins: 2

# Each sample with a reference gets the depth that each of these lengths needs.
plan:
  read_length: [5000]
  success: 0.99

# `spantig run -- trials` tests that plan with simulated reads.
# trials:
#   replicates: 100
#   depth_factor: [1, 0.5]

assemble:
  # Each runs on the read sets that suit it: spantig, flye, hifiasm, miniasm and wtdbg2 on long
  # reads, and spades, abyss, velvet, soapdenovo2 and sga on pairs.
  assemblers: [spantig]
  # spantig starts a circle at dnaA or repA. `first` takes its alphabetically first rotation.
  start: gene
  # options:
  #   flye: --meta

# evaluate:
#   quast: false
#   nucmer: false

# Each assembly of a sample with long reads is checked against them.
# audit:
#   fix: true
#   bam: true

# Pairs extend a sample's seeds, or else the contigs of its draft.
# extend:
#   max_length: 40000
#   direction: right

# `spantig run -- refine_sweeps` repeats each repair with fewer reads and fewer progeny.
# refine:
#   aligner: bwa
#   significance: 0.01

# `spantig run -- paper` regenerates the tables of the papers behind spantig.
# paper:
#   scale: default
#   genomes:
#     My isolate: genome.fasta

# ncbi:
#   email: you@example.org
