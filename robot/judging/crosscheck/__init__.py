"""What the logs show together: pairs, slips, busts and each line's verdict."""
