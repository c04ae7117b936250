"""What a judgement can be about, and the certificates that prove one."""
