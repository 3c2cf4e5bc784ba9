b437ff8d 1 8 {"wifi_password":"not a real one","mqtt_user":"hygro","wifi_ssid":"Büro","mqtt_port":1884,"mqtt_host":"127.0.0.1","mqtt_password":"nor is this"}
