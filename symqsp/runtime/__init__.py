"""What surrounds a job: the lock, the public limits, processes and clusters, and kept documents."""
