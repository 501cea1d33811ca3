# snakemake sweeps --profile workflow/profiles/slurm --configfile my_sweep.yaml
# Only the chunks of a sweep are submitted; merging and plotting stay on this machine.
executor: slurm
jobs: 100
latency-wait: 60
retries: 1
# If your cluster has no defaults for these, add them:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
# If it keeps no accounts, so that sacct reports no jobs, add this:
# slurm-status-command: squeue
