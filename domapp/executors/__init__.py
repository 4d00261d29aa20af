"""Running pieces of work on several cores or on a cluster, behind one interface."""
