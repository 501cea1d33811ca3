"""What is being asked: scenarios, channels, policies and the form of an answer."""
