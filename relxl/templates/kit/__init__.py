"""What every workbook is made of."""
