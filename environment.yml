# The environment of every rule under `snakemake --sdm conda`. To work in it yourself:
# conda env create -f environment.yml, then pip install --no-deps -e .
name: ontime
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - pip:
      - click==8.5.1
      - lazy-loader==0.6
      - matplotlib==3.11.2
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - pyarrow==26.0.1
      - pydantic==2.14.4
      - pygments==2.21.0
      - pyyaml==6.0.5
      - scipy==1.17.1
      - snakemake==9.27.2
      - tqdm==4.70.2
      - typst==0.15.2
