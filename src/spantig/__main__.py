from spantig.cli import main

raise SystemExit(main())
