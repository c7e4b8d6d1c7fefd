"""What awaits a decision, the evidence, decisions and complaints."""
