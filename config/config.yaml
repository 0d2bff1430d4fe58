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

# A sample names these in its `simulate` column. Each combination of the lists is one read set.
simulations:
  sweep:
    read_length: [2500, 5000]
    coverage: [25]
    error_rate: [0]
    replicate: [1]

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
  # reads, and spades and abyss on pairs.
  assemblers: [spantig]
  # options:
  #   flye: --meta

# evaluate:
#   quast: false
#   nucmer: false

# refine:
#   aligner: bwa

# ncbi:
#   email: you@example.org
