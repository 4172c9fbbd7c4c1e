domain: shop.example
adminEmail: owner@shop.example
postgres:
  mode: external
  ref: sites-db
