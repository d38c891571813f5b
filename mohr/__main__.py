"""python -m mohr"""

from mohr.cli import main

raise SystemExit(main())
