# Tariffs and accounts. Apply it after network.yaml.

tariffs:
  - rating_group: 1           # data: 0.01 a mebibyte, and half that at night and at weekends
    unit: octets
    per: 1048576
    price: "0.01"
    time_zone: Europe/Berlin
    periods:
      - {from: "22:00", to: "06:00", price: "0.005"}
      - {days: [sat, sun], price: "0.005"}
    threshold: 20
    redirect: https://topup.example.net/
  - {rating_group: 2, unit: events, per: 1, price: "0.25"}
  - {rating_group: 100, unit: seconds, per: 1, price: "0.002"}
  - {rating_group: 100, prefix: "44", unit: seconds, per: 60, price: "0.30", setup_fee: "0.10"}

plans:
  - name: home
    bundles:
      - {name: monthly-data, unit: octets, units: 5000000000, renew: monthly, time_zone: Europe/Berlin}

accounts:                     # postpaid, and shared by the subscribers that name it
  - {name: bakery, credit_limit: "50.00"}

subscribers:
  - {name: shop, plan: home, link: dslam-1, msisdn: "15550100003", account: bakery}
  - {name: prepaid, plan: home, link: dslam-1, imsi: "001010000000004", opening_balance: "10.00"}
