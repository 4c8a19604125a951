import sys

from awarenet.cli import main

sys.exit(main())
