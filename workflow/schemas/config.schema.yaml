# `$options` stands for a key for each option `of` a class in spantig.options, `except` those that
# a sheet or the workflow gives. With `defaults`, a key that is left out is recorded with its default.
# A key that is also written out adds to its option's schema. summary.json has the keys in this order.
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

  genomes:
    type: object
    propertyNames: &names
      description: at most 20 letters, digits and underscores
      pattern: ^[A-Za-z0-9][A-Za-z0-9_]{0,19}$
    additionalProperties:
      type: object
      additionalProperties: false
      required: [length]
      properties:
        $options: { of: simulate_genome.GenomeOptions }
        repeat: &planted
          items: { description: "LENGTH, LENGTH:EXACT or LENGTH:EXACT:SITES", type: string, pattern: "^[0-9]+(:[0-9]+){0,2}$" }
        interleaved: *planted
        triple: *planted
        inverted: *planted

  simulations:
    type: object
    propertyNames: *names
    additionalProperties:
      type: object
      additionalProperties: false
      required: [coverage]
      if: { anyOf: [{ required: [preset] }, { required: [lengths_from] }] }
      else:
        required: [read_length]
        properties: { read_length: { description: "one or more lengths, in bases, or a preset or lengths_from" } }
      properties:
        read_length:
          <<: &sweep { type: array, minItems: 1, uniqueItems: true }
          description: one or more lengths, in bases
          items: { type: integer, minimum: 20 }
        coverage:
          <<: *sweep
          description: one or more mean depths
          items: &depth { type: number, exclusiveMinimum: 0, maximum: 1000000 }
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
        lengths_from: &lengths_from
          description: a file, folder or pattern of reads whose lengths to take
          type: string
          minLength: 1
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
        # A real run.
        preset: { description: a platform, type: string, enum: [r10, r9, hifi] }
        contaminant: { description: a file of another genome in the sample, type: string, minLength: 1 }
        $options: { of: simulate_reads.RunOptions }
        adapter: { description: "1 to 1,000 of ACGT", pattern: "^[ACGTacgt]{1,1000}$" }

  pair_simulations:
    type: object
    propertyNames: *names
    additionalProperties:
      type: object
      additionalProperties: false
      required: [read_length, coverage, insert_size]
      properties:
        $options: { of: simulate_pairs.PairsOptions, except: [topology, seed] }
        read_length: { minimum: 20 }
        coverage: *depth
        insert_size: { minimum: 20, maximum: 10000000 }
        insert_sd: { minimum: 0 }
        length_sd: { minimum: 0 }

  crosses:
    type: object
    propertyNames: *names
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        progeny: { default: 30 }
        coverage: *depth
        $options: { of: simulate_cross.CrossOptions, except: [seed] }
        read_length: { minimum: 20 }
        insert_size: { exclusiveMinimum: 0 }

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
      lengths_from: *lengths_from
      coverage: *depth
      success: { exclusiveMinimum: 0.5, exclusiveMaximum: 1 }
      n50_over_mean: { <<: *spread, default: 1 }
      $options:
        of: plan.PlanOptions
        except: [read_length, n50, lengths_from, strands, topology]
        defaults: true

  trials:
    type: object
    additionalProperties: false
    properties:
      in_report: { description: whether every run includes the trials, type: boolean, default: false }
      $options:
        of: trials.TrialsOptions
        except: [read_length, n50, lengths_from, success, error_rate, gradient, strands, topology, seed]
        defaults: true
      algorithms: { <<: *sweep, description: one or more algorithms }
      coverage: { items: *depth }
      replicates: { default: 20 }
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
      $options:
        of: assemble.AssembleOptions
        except: [algorithm, strands, topology, molecules]
        defaults: true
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
      $options: { of: evaluate.EvaluateOptions, except: [reference, topology], defaults: true }
      aligner: { enum: [builtin, bwa, minimap2] }
      likelihood: { description: whether to weigh assemblies by their pairs, type: boolean, default: true }
      ceiling: { description: whether to give the best PDR that long reads allow, type: boolean, default: true }

  audit:
    type: object
    additionalProperties: false
    properties:
      in_report: { description: whether to audit the assemblies of samples with long reads, type: boolean, default: true }
      $options: { of: audit.AuditOptions, except: [graph], defaults: true }

  extend:
    type: object
    additionalProperties: false
    properties:
      $options: { of: extend.ExtendOptions }

  polish:
    type: object
    additionalProperties: false
    properties:
      $options: { of: polish.PolishOptions }

  resolve:
    type: object
    additionalProperties: false
    properties:
      $options: { of: resolve.ResolveOptions, defaults: true }

  refine:
    type: object
    additionalProperties: false
    properties:
      aligner: { description: what aligns the progeny's reads, type: string, enum: [bwa, minimap2], default: bwa }
      # Written out only for their order.
      min_base_quality: {}
      min_mapping_quality: {}
      max_read_difference: {}
      max_suspicious: {}
      min_spread: {}
      $options: { of: refine.RefineOptions }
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
