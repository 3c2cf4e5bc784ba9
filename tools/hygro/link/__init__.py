"""The computer's end of the serial link, and logs brought over it."""
