$schema: https://json-schema.org/draft/2020-12/schema
description: A project's settings. config/README.md explains each.
type: object
additionalProperties: false
properties:
  format:
    description: 1, the only format that this version of spantig knows
    type: integer
    const: 1
    default: 1
  title: { description: the heading of the report, type: string }
  results:
    description: a folder with no braces in its path
    type: string
    pattern: ^[^{}]+$
    default: results
  seed: { description: the seed of every simulation, type: integer, minimum: 0, maximum: 4294967295, default: 1 }

  sheets:
    type: object
    additionalProperties: false
    properties:
      samples: { description: a sheet's path, type: string, minLength: 1, default: config/samples.tsv }
      reads: &sheet { description: a sheet's path, type: string, minLength: 1 }
      pairs: *sheet
      assemblies: *sheet
      progeny: *sheet

  simulations:
    type: object
    propertyNames: &names
      description: at most 20 letters, digits and underscores
      pattern: ^[A-Za-z0-9][A-Za-z0-9_]{0,19}$
    additionalProperties:
      type: object
      additionalProperties: false
      required: [coverage]
      if: { required: [preset] }
      else:
        required: [read_length]
        properties: { read_length: { description: "one or more lengths, in bases, or a preset" } }
      properties:
        read_length:
          <<: &sweep { type: array, minItems: 1, uniqueItems: true }
          description: one or more lengths, in bases
          items: { type: integer, minimum: 20 }
        coverage:
          <<: *sweep
          description: one or more mean depths
          items: { type: number, exclusiveMinimum: 0, maximum: 1000000 }
        error_rate:
          <<: *sweep
          description: one or more chances of an error at each base
          items: { type: number, minimum: 0, maximum: 0.5 }
        replicate:
          <<: *sweep
          description: one or more replicates' numbers
          items: { type: integer, minimum: 1, maximum: 1000000 }
          default: [1]
        n50_over_mean: &spread
          description: the N50 of log-normal lengths over their mean
          type: number
          minimum: 1
          maximum: 10
        error_mix:
          type: object
          additionalProperties: false
          properties:
            substitution: &share { description: a share of the errors, type: number, minimum: 0 }
            insertion: *share
            deletion: *share
        platform:
          description: the platform whose presets the other assemblers use
          type: string
          enum: [exact, pacbio-hifi, pacbio-clr, nanopore-hq, nanopore]
        # A real run. spantig/simulate/run_model.py has the same ranges.
        preset: { description: a platform, type: string, enum: [r10, r9, hifi] }
        contaminant: { description: a file of another genome in the sample, type: string, minLength: 1 }
        copy_number: { description: "one or more of RECORD:N", type: array, items: { type: string } }
        gradient: { description: the longest record's depth at its origin over that at its terminus, type: number, minimum: 1, maximum: 100 }
        origin: { description: "where that origin is, if not at 0 or, if linear, midway", type: integer, minimum: 0, maximum: 8000000000 }
        gc_bias: { description: how often depth halves where GC is 10 points from the replicon's mean, type: number, minimum: 0, maximum: 10 }
        whole_share: { description: the share of a small molecule's depth that is in whole reads, type: number, minimum: 0, maximum: 1 }
        max_whole_length: { description: the largest small molecule, type: integer, minimum: 1, maximum: 8000000000 }
        cut_site: { description: "one or more of RECORD:POSITION", type: array, items: { type: string } }
        ends: { description: how reads meet the ends of linear molecules, type: string, enum: [sheared, tapered] }
        hairpin: { description: "one or more of RECORD[:left|right]", type: array, items: { type: string } }
        variant: { description: "one or more of KIND:...", type: array, items: { type: string } }
        contaminant_share: { description: the contaminant's share of the bases, type: number, minimum: 0, maximum: 0.99 }
        adapter: { description: "1 to 1,000 of ACGT", type: string, pattern: "^[ACGTacgt]{1,1000}$" }
        adapter_share: { description: the share of reads that start with an adapter, type: number, minimum: 0, maximum: 1 }
        chimera_share: { description: the share of reads that join two fragments, type: number, minimum: 0, maximum: 1 }
        chimera_adapter_share: { description: the share of chimeras with adapters at the join, type: number, minimum: 0, maximum: 1 }
        foldback_share: { description: the share of reads that turn back on the other strand, type: number, minimum: 0, maximum: 1 }
        junk_share: { description: the share of reads that repeat a unit of 1 to 5 bases, type: number, minimum: 0, maximum: 1 }
        random_share: { description: the share of reads that are random bases, type: number, minimum: 0, maximum: 1 }
        duplex_share: { description: the share of fragments that give a duplex read and both parents, type: number, minimum: 0, maximum: 1 }
        error_factor: { description: multiplies all errors but those of motifs, type: number, minimum: 0, maximum: 100 }
        error_spread: { description: the standard deviation of the logarithm of a read's error rate, type: number, minimum: 0, maximum: 2 }
        quality_spread: { description: the standard deviation of the qualities in a read, type: number, minimum: 0, maximum: 15 }
        max_quality: { description: the highest quality that is written, type: integer, minimum: 2, maximum: 93 }
        indel_length: { description: the mean length of an indel, type: number, minimum: 1, maximum: 10 }
        homopolymer_rate: { description: "the bases that a homopolymer of 8 gains or loses, on average", type: number, minimum: 0, maximum: 2 }
        homopolymer_growth: { description: the power of a homopolymer's length with which that grows, type: number, minimum: 1, maximum: 8 }
        homopolymer_deletion_share: { description: the share of those bases that are lost, type: number, minimum: 0, maximum: 1 }
        burst_rate: { description: the chance at each base that a stretch of poor bases starts, type: number, minimum: 0, maximum: 0.01 }
        motif: { description: "one or more of MOTIF:CALLED:SHARE", type: array, items: { type: string } }

  pair_simulations:
    type: object
    propertyNames: *names
    additionalProperties:
      type: object
      additionalProperties: false
      required: [read_length, coverage, insert_size]
      properties:
        read_length: { description: in bases, type: integer, minimum: 20, maximum: 100000 }
        coverage: { description: the mean depth, type: number, exclusiveMinimum: 0, maximum: 1000000 }
        insert_size: { description: the mean in bases, type: number, minimum: 20, maximum: 10000000 }
        insert_sd: { description: its standard deviation, type: number, minimum: 0 }
        orientation: { description: how the mates face, type: string, enum: [inward, outward] }
        error_rate: { description: the mean chance of an error at each base, type: number, minimum: 0, maximum: 0.1 }
        error_rise: { description: that of the last base over the first, type: number, minimum: 1, maximum: 100 }
        length_sd: { description: the standard deviation of the reads' lengths, type: number, minimum: 0 }

  crosses:
    type: object
    propertyNames: *names
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        progeny: { description: how many, type: integer, minimum: 1, maximum: 10000, default: 30 }
        coverage: { description: each progeny's mean depth, type: number, exclusiveMinimum: 0, maximum: 1000000 }
        design: { description: the kind of progeny, type: string, enum: [haploid, tetrads, inbred, f2, backcross] }
        snps: { description: a file of the parents' SNPs, type: string }
        snp_rate: { description: the chance of a random SNP at each base, type: number, minimum: 0, maximum: 0.1 }
        cm_per_mb: { description: the rate of crossovers, type: number, minimum: 0, maximum: 100000 }
        conversions_per_mb: { description: the gene conversions of one meiosis, type: number, minimum: 0, maximum: 1000 }
        contig_length: { description: the draft's mean, type: integer, minimum: 100 }
        misjoins: { description: how many the draft has, type: integer, minimum: 0, maximum: 100000 }
        read_length: { description: in bases, type: integer, minimum: 20 }
        insert_size: { description: the mean in bases, type: number, exclusiveMinimum: 0 }
        error_rate: { description: the chance of an error at each base, type: number, minimum: 0, maximum: 0.1 }

  plan:
    type: object
    additionalProperties: false
    properties:
      read_length:
        description: the lengths to plan for
        type: array
        items: { type: integer, minimum: 2 }
        uniqueItems: true
        default: []
      success: { description: the chance to plan for, type: number, exclusiveMinimum: 0.5, exclusiveMaximum: 1, default: 0.99 }
      n50_over_mean: { <<: *spread, default: 1 }
      error_rate: { description: the chance of an error at each base, type: number, minimum: 0, maximum: 0.2, default: 0 }

  trials:
    type: object
    additionalProperties: false
    properties:
      in_report: { description: whether every run includes the trials, type: boolean, default: false }
      algorithms:
        <<: *sweep
        description: one or more algorithms
        items: { type: string, format: word, enum: [greedy, debruijn, simplebridging, multibridging] }
        default: [greedy, debruijn, simplebridging, multibridging]
      coverage:
        description: the depths to try
        type: array
        items: { type: number, exclusiveMinimum: 0, maximum: 1000000 }
        default: []
      depth_factor:
        description: multiples of each algorithm's planned depth
        type: array
        items: { type: number, minimum: 0.001, maximum: 1000 }
        default: []
      replicates: { description: the trials at each point, type: integer, minimum: 1, maximum: 1000000, default: 20 }
      batch: { description: the replicates in one job, type: integer, minimum: 1, default: 10 }

  assemble:
    type: object
    additionalProperties: false
    properties:
      assemblers:
        description: the assemblers to compare
        type: array
        items: { type: string, format: word }
        default: [spantig]
      start:
        description: where spantig starts a circle
        type: string
        enum: [first, gene]
        default: first
      options:
        description: more arguments for each outside assembler
        type: object
        additionalProperties: { type: string }
      rules:
        description: files of rules that add assemblers
        type: array
        items: { type: string }
        default: []

  evaluate:
    type: object
    additionalProperties: false
    properties:
      block_size: { description: the bases in a block of the reference, type: integer, minimum: 20, maximum: 1000000, default: 1000 }
      aligner: { description: what places the blocks, type: string, enum: [builtin, bwa, minimap2], default: builtin }
      quast: { description: whether to run QUAST, type: boolean, default: true }
      nucmer: { description: whether to run NUCmer, type: boolean, default: true }
      likelihood: { description: whether to weigh assemblies by their pairs, type: boolean, default: true }

  extend:
    type: object
    additionalProperties: false
    properties:
      max_length: { description: the most bases of a grown seed, type: integer, minimum: 1 }
      direction: { description: the end to grow, type: string, enum: [right, left, both] }

  resolve:
    type: object
    additionalProperties: false
    properties:
      work_limit: { description: a multiple of the usual work on a tangle, type: number, minimum: 0, maximum: 1000000, default: 1 }

  refine:
    type: object
    additionalProperties: false
    properties:
      aligner: { description: what aligns the progeny's reads, type: string, enum: [bwa, minimap2], default: bwa }
      min_base_quality: { description: a Phred score, type: integer, minimum: 0, maximum: 93 }
      min_mapping_quality: { description: a Phred score, type: integer, minimum: 0, maximum: 255 }
      max_read_difference: &fraction { description: a share, type: number, minimum: 0, maximum: 1 }
      max_suspicious: *fraction
      min_spread: *fraction
      max_depth_ratio: { description: a site's depth over the usual, type: number, minimum: 1, maximum: 1000 }
      haplotype_length: { description: in bases, type: integer, minimum: 1, maximum: 10000000000 }
      significance: { description: the chance of any false join, type: number, minimum: 1.0e-12, maximum: 0.5 }
      gap_length: { description: in bases, type: integer, minimum: 1, maximum: 1000000 }
      sweeps:
        type: object
        additionalProperties: false
        properties:
          in_report: { description: whether every run includes the sweeps, type: boolean, default: false }
          depth_factor:
            <<: &shares { type: array, uniqueItems: true, items: { type: number, minimum: 0.001, maximum: 1 } }
            description: shares of each progeny's reads
            default: [0.05, 0.1, 0.25, 0.5]
          progeny_factor:
            <<: *shares
            description: shares of the progeny
            default: [0.25, 0.5, 0.75, 0.9]

  paper:
    type: object
    additionalProperties: false
    properties:
      scale: { description: how much to run, type: string, enum: [quick, default, full], default: default }
      papers:
        <<: *sweep
        description: one or more papers
        items: { type: string, format: word, enum: &papers [bresler2013, lam2014, bresler2014, xie2019] }
        default: *papers
      data: { description: the folder that holds genomes/, type: string }
      replicates: { description: the trials at each point, type: integer, minimum: 1, maximum: 10000 }
      genomes: &files
        description: a file or an accession under each name
        type: object
        additionalProperties: { type: string, minLength: 1 }
      assemblers:
        description: more assemblers to compare
        type: array
        items: { type: string, format: word }
        default: []
      assemblies:
        type: object
        additionalProperties: false
        properties: { yeast: *files, worm: *files, human: *files }

  ncbi:
    type: object
    additionalProperties: false
    properties:
      email: { description: an address that NCBI can write to, type: string }
      cache: { description: the folder that keeps downloads, type: string, default: downloads }
      eutils_url:
        <<: &url { description: "an address that starts with https:// or http://", type: string, pattern: "^https?://[^/]" }
        default: https://eutils.ncbi.nlm.nih.gov/entrez/eutils
      datasets_url:
        <<: *url
        default: https://api.ncbi.nlm.nih.gov/datasets/v2
