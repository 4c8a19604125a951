# For `--software-deployment-method conda` in a checkout, whose rules find the library beside them.
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - jinja2>=3.1.2
  - matplotlib-base>=3.11
  - numpy>=2.2
  - pandas>=3.0
  - pandera>=0.30
  - pydantic>=2.11
  - pyreadstat>=1.3.3
  - python-calamine>=0.6
  - python-docx>=1.2
  - pyyaml>=6
  - scipy>=1.15
  - statsmodels>=0.14.5
  - sympy>=1.14
  - xlrd>=2.0.1
  - xlsxwriter>=3.2.5
